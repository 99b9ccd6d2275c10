// Conversion against encoding/json. bench/go.js copies this beside the generated package and two example objects.
package bench

import (
	"encoding/json"
	"os"
	"testing"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"otel-crdgen/control-plane/v1beta1"
)

type older struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata"`

	Spec map[string]any `json:"spec"`
}

func BenchmarkConversion(b *testing.B) {
	for _, name := range []string{"env", "declarative"} {
		data, err := os.ReadFile(name + ".json")
		if err != nil {
			b.Fatal(err)
		}
		var typed v1beta1.Instrumentation
		var spoke older
		decodeAndEncode := func(target any) error {
			err := json.Unmarshal(data, target)
			if err == nil {
				_, err = json.Marshal(target)
			}
			return err
		}
		convertJSON := func() error {
			_, err := v1beta1.ConvertJSON(data, "v1alpha1")
			return err
		}
		run := func(job string, work func() error) {
			b.Run(name+"/"+job, func(b *testing.B) {
				for b.Loop() {
					if err := work(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		if err := decodeAndEncode(&typed); err != nil {
			b.Fatal(err)
		}
		run("typed", func() error { return decodeAndEncode(new(v1beta1.Instrumentation)) })
		run("down", func() error { return v1beta1.Convert(&typed, &spoke) })
		run("up", func() error { return v1beta1.Convert(&spoke, new(v1beta1.Instrumentation)) })
		run("untyped", func() error { return decodeAndEncode(new(any)) })
		run("json", convertJSON)
	}
}
