// Says of each config file, given as a JSON string on a line of its own, whether the Go SDK's parser takes it. No SDK starts.
package main

import (
	"bufio"
	"encoding/json"
	"log"
	"os"

	"go.opentelemetry.io/contrib/otelconf"
)

func main() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var file, problem string
		if err := json.Unmarshal(lines.Bytes(), &file); err != nil {
			log.Fatal(err)
		}
		if _, err := otelconf.ParseYAML([]byte(file)); err != nil {
			problem = err.Error()
		}
		if err := json.NewEncoder(os.Stdout).Encode(problem); err != nil {
			log.Fatal(err)
		}
	}
}
