TAGS := alsa,browser,codecs,gpsd,interop,oto,sox

.PHONY: build demo test lint bench campaign dist clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/ecall ./cmd/ecalld

demo: build
	bin/ecall demo

test:
	CGO_ENABLED=0 go test ./...

# Needs golangci-lint and the C libraries that .ci/run installs.
lint:
	go vet -tags $(TAGS) ./...
	go vet -tags nosip ./cmd/ecalld ./internal/daemon
	golangci-lint run --build-tags $(TAGS) ./...

dist:
	deploy/dist.sh

clean:
	rm -rf bin dist
