# Save this as .pre-commit-config.yaml in a repository that has otel-crdgen in its package.json.
repos:
  - repo: local
    hooks:
      - id: otel-crdgen
        name: Check Instrumentations and SDK configs
        language: system
        # The whole repository, since a patch can only be understood with its kustomization.
        entry: npx --no-install otel-crdgen validate .
        pass_filenames: false
        files: \.(ya?ml|json)$
