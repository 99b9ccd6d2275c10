# Vendors' components, which get types and checks like a built-in's. docs/guides/extensions.md has an example. An entry has:
#   at:     the type that gets it, such as SpanExporter; Type.field for one use of a shared type; or a list of these
#   key:    the key that users write. Without one, each property of the schema becomes a key
#   schema: a JSON Schema in JSON or YAML, as a path from this file
#   type:   the name of its type in code. By default it is made from the schema's file name
extensions: []
