# build, test and golden need only Go. The other targets install their tools under .venv and .cache.

PYTHON ?= python3
GOLANGCI_VERSION := v2.15.0
GOLANGCI := .cache/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint
INTEROP := .venv/interop/bin
ENVIRONMENTS := .venv/interop/installed .venv/qrisp/installed
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
PLATFORMS := linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
SHA256 := $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)

.PHONY: build test golden examples lint interop bench dist clean

build:
	CGO_ENABLED=0 go build -o qsmtc ./cmd/qsmtc

test:
	go test ./...

# Rewrites all that is generated: the golden files, examples/*.qasm and the output that the docs show.
golden:
	go test ./golden -update

# Fails if a committed example oracle is not what the compiler writes today.
examples: build
	./qsmtc --check examples/*.smt2 -o examples/

lint: $(GOLANGCI) .venv/interop/installed
	$(GOLANGCI) run ./...
	$(INTEROP)/ruff check .
	$(INTEROP)/ruff format --check .
	$(INTEROP)/mypy

# Has Qiskit, pytket, Cirq, z3 and CaDiCaL judge our work. PYTEST='-k noise' selects tests.
interop: build $(ENVIRONMENTS)
	$(INTEROP)/pytest $(PYTEST)

# Measures qsmtc beside Qiskit and Qrisp, and rewrites docs/benchmarks.md. PARTS='objectives speed' selects parts.
bench: build $(ENVIRONMENTS) .venv/qiskit/installed
	PYTHONPATH=python $(INTEROP)/python -m bench $(PARTS)

# Builds, for each platform, an archive of the command and a wheel of the Python package with the command inside.
dist: .venv/dist/installed
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; name=qsmtc-$(VERSION)-$$os-$$arch; \
		mkdir -p dist/$$name; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch go build -trimpath -ldflags='-s -w' -o dist/$$name/ ./cmd/qsmtc; \
		cp LICENSE README.md dist/$$name; \
		if [ $$os = windows ]; then $(PYTHON) -m zipfile -c dist/$$name.zip dist/$$name; \
		else tar -czf dist/$$name.tar.gz -C dist $$name; fi; \
		rm -r dist/$$name; \
		GOOS=$$os GOARCH=$$arch .venv/dist/bin/hatchling build --target wheel; \
	done
	cd dist && $(SHA256) qsmtc-* > SHA256SUMS

clean:
	rm -rf qsmtc dist .cache .venv

.venv/%/installed: python/requirements/%.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --requirement $<
	touch $@

$(GOLANGCI):
	GOBIN="$(abspath $(@D))" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)
