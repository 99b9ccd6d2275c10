description: The profiler in Example Cloud's Java agent.
type: object
additionalProperties: false
properties:
  enabled: { description: Whether it takes samples., type: boolean, default: false }
  interval: { description: Milliseconds between two samples., type: integer, minimum: 10, default: 1000 }
