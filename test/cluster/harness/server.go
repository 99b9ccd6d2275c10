package main

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"io"
	"net"
	"os"
	"path/filepath"

	"go.opentelemetry.io/otel/trace/noop"
	"k8s.io/apiextensions-apiserver/pkg/apiserver"
	"k8s.io/apiextensions-apiserver/pkg/cmd/server/options"
	"k8s.io/apiextensions-apiserver/pkg/generated/openapi"
	"k8s.io/apiserver/pkg/authentication/request/bearertoken"
	"k8s.io/apiserver/pkg/authentication/token/tokenfile"
	"k8s.io/apiserver/pkg/authentication/user"
	"k8s.io/apiserver/pkg/authorization/authorizerfactory"
	"k8s.io/apiserver/pkg/endpoints/discovery/aggregated"
	openapinamer "k8s.io/apiserver/pkg/endpoints/openapi"
	"k8s.io/apiserver/pkg/server"
	"k8s.io/apiserver/pkg/util/webhook"
)

// serve prints one line of JSON with the address and credentials, and runs until standard input closes.
func serve(dir string) error {
	etcd, err := startEtcd(dir)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	etcdURL, token := "http://"+etcd.Clients[0].Addr().String(), rand.Text()
	config, err := serverConfig(dir, etcdURL, listener, token)
	if err != nil {
		return err
	}
	crds, err := config.Complete().New(server.NewEmptyDelegate())
	if err != nil {
		return err
	}

	// In a cluster the aggregator serves the list of groups, which kubectl needs.
	generic := crds.GenericAPIServer
	generic.Handler.NonGoRestfulMux.Unregister("/apis")
	generic.Handler.NonGoRestfulMux.Handle("/apis",
		aggregated.WrapAggregatedDiscoveryToHandler(generic.DiscoveryGroupManager, generic.AggregatedDiscoveryGroupManager, nil))

	generic.AddPostStartHookOrDie("announce", func(server.PostStartHookContext) error {
		return json.NewEncoder(os.Stdout).Encode(map[string]string{
			"server": "https://" + listener.Addr().String(),
			"caFile": filepath.Join(dir, "apiserver.crt"),
			"token":  token,
			"etcd":   etcdURL,
		})
	})
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(0)
	}()
	return generic.PrepareRun().RunWithContext(context.Background())
}

// serverConfig is the stock configuration, less the parts that need a core API server to delegate to.
func serverConfig(dir, etcdURL string, listener net.Listener, token string) (*apiserver.Config, error) {
	o := options.NewCustomResourceDefinitionsServerOptions(os.Stderr, os.Stderr)
	r := o.RecommendedOptions
	r.Etcd.StorageConfig.Transport.ServerList = []string{etcdURL}
	r.SecureServing.Listener = listener
	r.SecureServing.ServerCert.CertDirectory = dir
	r.Authentication, r.Authorization, r.CoreAPI, r.Admission = nil, nil, nil, nil
	r.Features.EnablePriorityAndFairness = false
	o.ServerRunOptions.ExternalHost = listener.Addr().String()

	c := server.NewRecommendedConfig(apiserver.Codecs)
	for _, step := range []func() error{
		o.Complete,
		func() error {
			return r.SecureServing.MaybeDefaultWithSelfSignedCerts("localhost", nil, []net.IP{net.IPv4(127, 0, 0, 1)})
		},
		func() error { return o.ServerRunOptions.ApplyTo(&c.Config) },
		func() error { return r.ApplyTo(c) },
		func() error {
			return o.APIEnablement.ApplyTo(&c.Config, apiserver.DefaultAPIResourceConfigSource(), apiserver.Scheme)
		},
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}

	namer := openapinamer.NewDefinitionNamer(apiserver.Scheme)
	c.OpenAPIConfig = server.DefaultOpenAPIConfig(openapi.GetOpenAPIDefinitions, namer)
	c.OpenAPIV3Config = server.DefaultOpenAPIV3Config(openapi.GetOpenAPIDefinitions, namer)
	c.Authentication.Authenticator = bearertoken.New(tokenfile.New(map[string]*user.DefaultInfo{token: {Name: "test"}}))
	c.Authorization.Authorizer = authorizerfactory.NewAlwaysAllowAuthorizer()

	resolver := loopbackResolver{filepath.Join(dir, "webhook-port")}
	credentials := webhook.NewDefaultAuthenticationInfoResolverWrapper(nil, nil, c.LoopbackClientConfig, noop.NewTracerProvider())
	var err error
	c.AdmissionControl, err = admissionWebhooks(filepath.Join(dir, "admission.json"), resolver)
	return &apiserver.Config{
		GenericConfig: c,
		ExtraConfig: apiserver.ExtraConfig{
			CRDRESTOptionsGetter: options.NewCRDRESTOptionsGetter(*r.Etcd, c.ResourceTransformers, c.StorageObjectCountTracker),
			ServiceResolver:      resolver,
			AuthResolverWrapper:  credentials,
		},
	}, err
}
