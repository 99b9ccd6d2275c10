package main

import (
	"net"
	"net/url"
	"os"

	"go.opentelemetry.io/otel/trace"
	"k8s.io/apiextensions-apiserver/pkg/apiserver"
	"k8s.io/apiextensions-apiserver/pkg/cmd/server/options"
	"k8s.io/apiextensions-apiserver/pkg/generated/openapi"
	"k8s.io/apiserver/pkg/authentication/request/bearertoken"
	"k8s.io/apiserver/pkg/authentication/token/tokenfile"
	"k8s.io/apiserver/pkg/authentication/user"
	"k8s.io/apiserver/pkg/authorization/authorizerfactory"
	openapinamer "k8s.io/apiserver/pkg/endpoints/openapi"
	"k8s.io/apiserver/pkg/server"
	"k8s.io/apiserver/pkg/util/webhook"
	"k8s.io/client-go/rest"
)

// loopbackPort stands in for Services: each resolves to this port.
type loopbackPort string

func (port loopbackPort) ResolveEndpoint(_, _ string, _ int32) (*url.URL, error) {
	return &url.URL{Scheme: "https", Host: net.JoinHostPort("127.0.0.1", string(port))}, nil
}

// serverConfig is the stock configuration, less the parts that need a core API server to delegate to.
func serverConfig(dir, etcdURL, port, webhookPort, token string) (*apiserver.Config, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", port))
	if err != nil {
		return nil, err
	}
	o := options.NewCustomResourceDefinitionsServerOptions(os.Stderr, os.Stderr)
	r := o.RecommendedOptions
	r.Etcd.StorageConfig.Transport.ServerList = []string{etcdURL}
	r.SecureServing.Listener = listener
	r.SecureServing.ServerCert.CertDirectory = dir
	r.Authentication, r.Authorization, r.CoreAPI, r.Admission = nil, nil, nil, nil
	r.Features.EnablePriorityAndFairness = false
	o.ServerRunOptions.ExternalHost = listener.Addr().String()

	c := server.NewRecommendedConfig(apiserver.Codecs)
	// The options build a client for the core API from this, which nothing then uses.
	c.ClientConfig = &rest.Config{Host: listener.Addr().String()}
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

	return &apiserver.Config{
		GenericConfig: c,
		ExtraConfig: apiserver.ExtraConfig{
			CRDRESTOptionsGetter: options.NewCRDRESTOptionsGetter(*r.Etcd, c.ResourceTransformers, c.StorageObjectCountTracker),
			ServiceResolver:      loopbackPort(webhookPort),
			AuthResolverWrapper:  webhook.NewDefaultAuthenticationInfoResolverWrapper(nil, nil, c.LoopbackClientConfig, trace.NewNoopTracerProvider()),
		},
	}, nil
}
