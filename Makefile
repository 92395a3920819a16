TAGS := alsa,browser,codecs,gpsd,interop,oto,sox
CAMPAIGN ?= --seed 2 --false-alarm 10h --chart docs/modem-campaign.svg

.PHONY: build demo test lint bench campaign dist clean

build:
	CGO_ENABLED=0 go build -o bin/ ./cmd/ecall ./cmd/ecalld

demo: build
	bin/ecall demo

test:
	CGO_ENABLED=0 go test ./...

# Needs golangci-lint and the C libraries that .ci/run installs. The second set of tags
# reaches the files that the first leaves out.
lint:
	go vet -tags $(TAGS) ./...
	go vet -tags nosip ./...
	golangci-lint run --build-tags $(TAGS) ./...
	golangci-lint run --build-tags nosip ./...

bench:
	CGO_ENABLED=0 go test -run '^$$' -bench . -benchtime 1x ./internal/bench/e2e
	CGO_ENABLED=0 go test -p 1 -run '^$$' -bench . ./modem ./internal/audio ./internal/recording

# The whole campaign takes about 15 minutes of CPU. For less: make campaign CAMPAIGN="--conditions clean"
campaign:
	bash -c '. .ci/lib.sh && need gcc libc6-dev libgsm1-dev libopencore-amrnb-dev espeak-ng'
	CGO_ENABLED=1 go run -tags codecs ./cmd/ecall bench campaign $(CAMPAIGN)

dist:
	deploy/dist.sh

clean:
	rm -rf bin dist
