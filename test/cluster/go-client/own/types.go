// Package own is an API that was there before, and gains a config with one field.
//
// +kubebuilder:object:generate=true
// +groupName=example.com
// +versionName=v1
package own

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"otel-crdgen/control-plane/otelconfig"
)

// Propagator has the name of one of the config's types.
type Propagator string

type AgentSpec struct {
	Propagator Propagator `json:"propagator,omitempty"`

	Config *otelconfig.DeclarativeConfig `json:"config,omitempty"`
}

// +kubebuilder:object:root=true
type Agent struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`

	Spec AgentSpec `json:"spec,omitempty"`
}
