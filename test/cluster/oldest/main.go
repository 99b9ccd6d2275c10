// Command oldest is the API server for custom resources of the oldest supported Kubernetes.
//
//	oldest DIR ETCD_URL PORT WEBHOOK_PORT TOKEN
//
// It listens on loopback, keeps its certificate in DIR, and takes every Service to be WEBHOOK_PORT on loopback.
package main

import (
	"log"
	"os"

	"k8s.io/apiserver/pkg/server"
)

func main() {
	if len(os.Args) != 6 {
		log.Fatal("usage: oldest DIR ETCD_URL PORT WEBHOOK_PORT TOKEN")
	}
	config, err := serverConfig(os.Args[1], os.Args[2], os.Args[3], os.Args[4], os.Args[5])
	if err != nil {
		log.Fatal(err)
	}
	crds, err := config.Complete().New(server.NewEmptyDelegate())
	if err != nil {
		log.Fatal(err)
	}
	log.Fatal(crds.GenericAPIServer.PrepareRun().Run(nil))
}
