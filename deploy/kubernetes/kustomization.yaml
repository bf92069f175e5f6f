apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
images:
  # Point this at the image that you built and pushed.
  - name: svstream
    newName: svstream
    newTag: 0.1.0
configMapGenerator:
  # The name gets a hash of the file, so a change of settings rolls the pods.
  - name: svstream
    files:
      - settings.json
