// Command harness gives the cluster tests a real Kubernetes API server and kubectl's own apply command.
//
//	harness serve DIR     runs etcd and the API server on loopback until standard input closes
//	harness apply ARGS…   is kubectl apply
package main

import (
	"fmt"
	"os"

	"k8s.io/cli-runtime/pkg/genericclioptions"
	"k8s.io/cli-runtime/pkg/genericiooptions"
	"k8s.io/client-go/rest"
	"k8s.io/kubectl/pkg/cmd/apply"
	"k8s.io/kubectl/pkg/cmd/util"
)

func main() {
	var err error
	switch {
	case len(os.Args) == 3 && os.Args[1] == "serve":
		err = serve(os.Args[2])
	case len(os.Args) > 2 && os.Args[1] == "apply":
		err = kubectlApply(os.Args[2:])
	default:
		err = fmt.Errorf("usage: harness serve DIR | harness apply ARGS")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func kubectlApply(args []string) error {
	rest.SetDefaultWarningHandler(rest.NewWarningWriter(os.Stderr, rest.WarningWriterOptions{Deduplicate: true}))
	flags := genericclioptions.NewConfigFlags(true)
	streams := genericiooptions.IOStreams{In: os.Stdin, Out: os.Stdout, ErrOut: os.Stderr}
	command := apply.NewCmdApply("kubectl", util.NewFactory(flags), streams)
	flags.AddFlags(command.PersistentFlags())
	command.SetArgs(args)
	return command.Execute()
}
