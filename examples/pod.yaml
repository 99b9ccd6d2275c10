# A pod as admission sees it, and the ReplicaSet that leads to its Deployment.
apiVersion: v1
kind: Pod
metadata:
  generateName: cart-6f7c9d5b48-
  namespace: shop
  labels:
    app.kubernetes.io/name: shopping-cart
  annotations:
    instrumentation.opentelemetry.io/inject-java: "true"
  ownerReferences:
    - { apiVersion: apps/v1, kind: ReplicaSet, name: cart-6f7c9d5b48, uid: 0b9c6a52-7d0e-4c56-9d55-1f6f1f3c2a01 }
spec:
  containers:
    - name: app
      image: shop/cart:1.10
---
apiVersion: apps/v1
kind: ReplicaSet
metadata:
  name: cart-6f7c9d5b48
  ownerReferences:
    - { apiVersion: apps/v1, kind: Deployment, name: cart, uid: 5d1e0c1c-3a57-4f0b-8a4e-6c2b9e7d4f02 }
