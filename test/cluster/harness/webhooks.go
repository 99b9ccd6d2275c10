package main

import (
	"encoding/json"
	"errors"
	"net"
	"net/url"
	"os"

	v1 "k8s.io/api/admissionregistration/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/apiserver/pkg/admission"
	"k8s.io/apiserver/pkg/admission/initializer"
	"k8s.io/apiserver/pkg/admission/plugin/webhook/validating"
	"k8s.io/apiserver/pkg/authorization/authorizerfactory"
	"k8s.io/apiserver/pkg/util/feature"
	"k8s.io/client-go/informers"
	"k8s.io/client-go/kubernetes/fake"
)

// loopbackResolver stands in for Services: each resolves to the loopback port that a file names at that moment.
type loopbackResolver struct{ portFile string }

func (r loopbackResolver) ResolveEndpoint(_, _ string, _ int32) (*url.URL, error) {
	port, err := os.ReadFile(r.portFile)
	if err != nil {
		return nil, err
	}
	return &url.URL{Scheme: "https", Host: net.JoinHostPort("127.0.0.1", string(port))}, nil
}

// admissionWebhooks runs Kubernetes' own admission plugin with the ValidatingWebhookConfiguration in a file, if
// there is one. No server here stores that kind, so the plugin lists it from an in-memory client.
func admissionWebhooks(file string, resolver loopbackResolver) (admission.Interface, error) {
	data, err := os.ReadFile(file)
	if errors.Is(err, os.ErrNotExist) {
		return admission.NewChainHandler(), nil
	} else if err != nil {
		return nil, err
	}
	var config v1.ValidatingWebhookConfiguration
	if err := json.Unmarshal(data, &config); err != nil {
		return nil, err
	}
	for i := range config.Webhooks {
		// The defaults that storing it would fill in.
		config.Webhooks[i].NamespaceSelector = &metav1.LabelSelector{}
		config.Webhooks[i].ObjectSelector = &metav1.LabelSelector{}
	}

	plugin, err := validating.NewValidatingAdmissionWebhook(nil)
	if err != nil {
		return nil, err
	}
	client := fake.NewClientset(&config)
	factory := informers.NewSharedInformerFactory(client, 0)
	authorizer := authorizerfactory.NewAlwaysAllowAuthorizer()
	initializer.New(client, nil, factory, authorizer, feature.DefaultFeatureGate, nil, wait.NeverStop, nil).Initialize(plugin)
	plugin.SetServiceResolver(resolver)
	if err := plugin.ValidateInitialization(); err != nil {
		return nil, err
	}
	factory.Start(wait.NeverStop)
	factory.WaitForCacheSync(wait.NeverStop)
	return plugin, nil
}
