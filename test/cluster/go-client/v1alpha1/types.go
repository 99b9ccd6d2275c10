// Package v1alpha1 stands for an operator's own type of that version. Its deep copies come from controller-gen.
//
// +kubebuilder:object:generate=true
// +groupName=opentelemetry.io
package v1alpha1

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/controller-runtime/pkg/conversion"

	"otel-crdgen/control-plane/v1beta1"
)

// +kubebuilder:object:root=true
type Instrumentation struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`

	Spec   *runtime.RawExtension `json:"spec,omitempty"`
	Status *runtime.RawExtension `json:"status,omitempty"`
}

func (in *Instrumentation) ConvertTo(hub conversion.Hub) error   { return v1beta1.Convert(in, hub) }
func (in *Instrumentation) ConvertFrom(hub conversion.Hub) error { return v1beta1.Convert(hub, in) }
