// Sends objects through the generated types. The test copies this file into a module beside them.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"os"

	"k8s.io/apimachinery/pkg/api/equality"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/client-go/tools/clientcmd"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"otel-crdgen/control-plane/v1beta1"
)

func must(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// For each line of input it prints a list: the object encoded again, after Kubernetes' unstructured form, and as the
// API server lists it.
func main() {
	config, err := clientcmd.BuildConfigFromFlags("", os.Args[1])
	must(err)
	config.QPS = -1
	scheme := runtime.NewScheme()
	must(v1beta1.AddToScheme(scheme))
	cluster, err := client.New(config, client.Options{Scheme: scheme})
	must(err)
	ctx := context.Background()

	var results [][]*v1beta1.Instrumentation
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		var decoded, converted v1beta1.Instrumentation
		must(json.Unmarshal(lines.Bytes(), &decoded))
		loose, err := runtime.DefaultUnstructuredConverter.ToUnstructured(&decoded)
		must(err)
		must(runtime.DefaultUnstructuredConverter.FromUnstructured(loose, &converted))
		sent := decoded.DeepCopy()
		if !equality.Semantic.DeepEqual(sent, &decoded) {
			must(fmt.Errorf("the copy of %s differs", decoded.Name))
		}
		must(cluster.Create(ctx, sent))
		if decoded.Status.UpgradeBlockedVersions != nil {
			sent.Status = decoded.Status
			must(cluster.Status().Update(ctx, sent))
		}
		results = append(results, []*v1beta1.Instrumentation{&decoded, &converted})
	}

	var list v1beta1.InstrumentationList
	must(cluster.List(ctx, &list))
	for index, stored := range list.DeepCopy().Items {
		must(json.NewEncoder(os.Stdout).Encode(append(results[index], &stored)))
	}
	must(useTypes())
}
