// Serves controller-runtime's conversion webhook on a free loopback port, with the certificate in the given folder.
package main

import (
	"fmt"
	"log"
	"net"
	"net/http"
	"os"

	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/controller-runtime/pkg/webhook/conversion"

	"otel-crdgen/control-plane/v1alpha1"
	"otel-crdgen/control-plane/v1beta1"
)

func main() {
	scheme := runtime.NewScheme()
	older := v1beta1.GroupVersion
	older.Version = "v1alpha1"
	scheme.AddKnownTypes(older, &v1alpha1.Instrumentation{})
	if err := v1beta1.AddToScheme(scheme); err != nil {
		log.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Fprintf(os.Stderr, `{"message":"listening","port":%d}`+"\n", listener.Addr().(*net.TCPAddr).Port)
	handler := conversion.NewWebhookHandler(scheme, conversion.NewRegistry())
	log.Fatal(http.ServeTLS(listener, handler, os.Args[1]+"/tls.crt", os.Args[1]+"/tls.key"))
}
