package main

import (
	"encoding/json"
	"fmt"

	"otel-crdgen/control-plane/v1beta1"
)

// useTypes reads and writes fields as an operator would. These are the calls of the released package.
func useTypes() error {
	var object v1beta1.Instrumentation
	config := &v1beta1.DeclarativeConfig{FileFormat: v1beta1.FileFormat}
	config.Disabled = v1beta1.Ref[bool]("${OFF}")
	sampler := config.TracerProvider.Edit().Sampler.Edit()
	sampler.TraceIDRatioBased.Edit().Ratio = v1beta1.Plain(0.25)
	object.Spec.DeclarativeConfig = config

	copied := object.DeepCopy()
	*sampler.TraceIDRatioBased.Value.Ratio.Value = 0.5
	read := copied.Spec.DeclarativeConfig
	ratio := read.TracerProvider.Get().Sampler.Get().TraceIDRatioBased.Get().Ratio.Or(1)
	limit := read.AttributeLimits.Get().AttributeCountLimit.Or(128)
	text, err := json.Marshal(read)

	got := fmt.Sprintf("%v %v %q %s", ratio, limit, copied.Spec.GetJava().GetImage(), text)
	want := `0.25 128 "" {"file_format":"` + v1beta1.FileFormat + `","disabled":"${OFF}","tracer_provider":{"sampler":{"trace_id_ratio_based":{"ratio":0.25}}}}`
	if err == nil && got != want {
		err = fmt.Errorf("got %s", got)
	}
	return err
}
