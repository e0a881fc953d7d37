# Include this in .gitlab-ci.yml, copy campaign.yaml and baseline.yaml to ci/, and add a pipeline
# schedule. Set the variable P4CONFORM_SOURCE to what pip should install: git+URL@TAG of p4conform,
# or a wheel. Without it, the repository itself is installed.
p4-conformance:
  image: python:3.11
  services:
    - docker:dind
  variables:
    P4CONFORM_SOURCE: "."
    DOCKER_HOST: tcp://docker:2376
    DOCKER_TLS_CERTDIR: /certs
    DOCKER_TLS_VERIFY: "1"
    DOCKER_CERT_PATH: /certs/client
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
    - if: $CI_PIPELINE_SOURCE == "web"
  timeout: 3h
  script:
    - pip install "$P4CONFORM_SOURCE"
    - >
      python -c 'import docker;
      docker.from_env().images.pull("p4lang/p4c", "latest", platform="linux/amd64")'
    - git clone --depth 1 https://github.com/p4lang/p4c /tmp/p4c
    # Each night has seeds of its own.
    - >
      p4conform nightly ci/campaign.yaml --import /tmp/p4c
      --seed "${CI_PIPELINE_IID}000000" --time 30m --out results
  coverage: '/reached \d+ of \d+ rules \((\d+\.\d)%\)/'
  artifacts:
    when: always
    expose_as: P4 conformance
    paths:
      - results/
    exclude:
      - results/corpora/**/*
    reports:
      junit: results/junit.xml
