/** A container's environment as Kubernetes documents it: in order, with `$(VAR)` for earlier names and `$$` for `$`. */
export function containerEnvironment(env, secrets = {}, podFields = {}) {
  const fields = {
    "metadata.name": "cart-1-x7",
    "metadata.uid": "uid-1",
    "metadata.namespace": "from-api",
    "spec.nodeName": "node-1",
    "status.hostIP": "127.0.0.1",
    "status.podIP": "127.0.0.2",
    ...podFields,
  };
  const values = new Map();
  for (const { name, value = "", valueFrom } of env) {
    const expanded = value.replace(/\$\$|\$\(([^)]*)\)/g, (match, other) =>
      match === "$$" ? "$" : (values.get(other) ?? match),
    );
    values.set(
      name,
      valueFrom ? (fields[valueFrom.fieldRef?.fieldPath] ?? secrets[valueFrom.secretKeyRef.key]) : expanded,
    );
  }
  return Object.fromEntries(values);
}

export const cartPod = (container = {}, metadata = {}) => ({
  metadata: {
    generateName: "cart-1-",
    namespace: "shop",
    ownerReferences: [{ apiVersion: "apps/v1", kind: "ReplicaSet", name: "cart-1", uid: "rs-uid" }],
    ...metadata,
  },
  spec: { containers: [{ name: "app", image: "registry.example:5000/cart:1.10", ...container }] },
});

export const cartOwners = [{ kind: "Deployment", name: "cart", uid: "deploy-uid" }];
