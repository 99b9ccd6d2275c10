#!/usr/bin/env bash
# Puts etcd, the Kubernetes servers, kubectl, Helm, kubeconform, controller-gen and the Go SDK's parser into .cache/cluster.
# Needs Go, which rebuilds only what changed.
# With the argument kubeconform it builds only that.
set -euo pipefail
cd "$(dirname "$0")"
out=$(cd ../.. && pwd)/.cache/cluster
export CGO_ENABLED=0

go -C kubeconform build -buildvcs=false -o "$out/" -ldflags "-s -w" github.com/yannh/kubeconform/cmd/kubeconform
[[ ${1-} == kubeconform ]] && exit

stamp=k8s.io/component-base/version
go -C control-plane build -buildvcs=false -o "$out/" \
  -ldflags "-s -w -X $stamp.gitVersion=v1.37.2 -X $stamp.gitMajor=1 -X $stamp.gitMinor=37" \
  ./cmd/... k8s.io/kubernetes/cmd/kube-apiserver k8s.io/kubernetes/cmd/kube-controller-manager helm.sh/helm/v4/cmd/helm
go -C go-tools build -buildvcs=false -o "$out/" -ldflags "-s -w" ./parse-config sigs.k8s.io/controller-tools/cmd/controller-gen
go -C oldest build -buildvcs=false -o "$out/" -ldflags "-s -w" .
