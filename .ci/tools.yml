# Other people's programs that the conformance and infrastructure suites test against.
name: sleepgate-tools
channels:
  - conda-forge
dependencies:
  - replicate=1.0.7
  - requests
  - yasa=0.8.0
  - wfdb=4.3.0
  # wfdb 4.3.0 cannot be imported beside pandas 3.
  - pandas<3
  - etcd
  - kubernetes-client
  - kubernetes-server
  - docker-compose
  - actionlint
  - shellcheck
