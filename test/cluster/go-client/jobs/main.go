// Does one job for each JSON value on standard input, and prints each result as a JSON string on a line.
package main

import (
	"encoding/json"
	"log"
	"os"

	"otel-crdgen/control-plane/otelconfig"
	"otel-crdgen/control-plane/v1beta1"
)

// A job has an object and a version to convert it to, or else a config to write.
type job struct {
	Object  json.RawMessage
	To      string
	Config  *otelconfig.DeclarativeConfig
	Sources *otelconfig.AttributeSources
	Set     []string
}

func (in job) run() (result []byte, err error) {
	if in.Config == nil {
		return v1beta1.ConvertJSON(in.Object, in.To)
	}
	if in.Sources != nil {
		if in.Config, err = in.Config.WithResourceAttributes(*in.Sources); err != nil {
			return nil, err
		}
	}
	return in.Config.YAML(in.Set...)
}

func main() {
	for input := json.NewDecoder(os.Stdin); input.More(); {
		var next job
		if err := input.Decode(&next); err != nil {
			log.Fatal(err)
		}
		result, err := next.run()
		if err == nil {
			err = json.NewEncoder(os.Stdout).Encode(string(result))
		}
		if err != nil {
			log.Fatal(err)
		}
	}
}
