// Package demo plays one whole eCall on the simulated rig, in real time, with
// the daemon's own code talking to the rig through ptys.
package demo

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/ims/sipua"
	"github.com/ecall/ecall/ivs"
)

// Options choose the demonstration.
type Options struct {
	Bearer ivs.Bearer
	// RecordIn, if set, is the directory for uplink.wav and downlink.wav.
	RecordIn string
	// Story gets the timeline as it happens.
	Story io.Writer
}

// Result is what became of the first MSD.
type Result struct {
	Delivered   bool   `json:"delivered"`
	MSDSent     string `json:"msd_sent"`
	MSDReceived string `json:"msd_received"`
	// SecondsToMSD counts from the answer. Over SIP the MSD comes first, so it is 0.
	SecondsToMSD float64 `json:"seconds_to_msd"`
}

// Run plays the call. The result holds what was reached, even with an error.
func Run(ctx context.Context, options Options) (Result, error) {
	dir, err := os.MkdirTemp("", "ecall-demo-")
	if err != nil {
		return Result{}, err
	}
	defer os.RemoveAll(dir)

	var timeline rig.Timeline
	config := rig.Config{Dir: dir, Observe: timeline.Add}
	if options.Bearer == ivs.Packet {
		config.Transport, config.Settings = sipua.TCP, rig.Settings{"ims.offer": `["text"]`}
	}
	var tape recording
	if options.RecordIn != "" {
		if err := os.MkdirAll(options.RecordIn, 0o755); err != nil {
			return Result{}, err
		}
		config.Tap = tape.add
	}
	world, err := rig.Start(config)
	if err != nil {
		return Result{}, err
	}
	stopTelling := tell(options.Story, &timeline)
	err = play(ctx, world, &timeline, script(options.Bearer))
	world.Close()
	stopTelling()

	result := judge(timeline.Entries())
	if err == nil && !result.Delivered {
		err = errors.New("the PSAP did not receive the MSD that was sent")
	}
	if options.RecordIn != "" {
		err = errors.Join(err, tape.save(options.RecordIn))
	}
	return result, err
}

// judge compares the first MSD at the PSAP with the last handed over before it.
func judge(entries []rig.Entry) Result {
	var sent []byte
	for _, entry := range entries {
		if rig.Is(rig.Daemon, "msd-built")(entry) {
			sent = entry.Bytes
		}
		if !rig.Is(rig.PSAP, "msd")(entry) {
			continue
		}
		received := entry.Bytes
		if padding := received[min(len(sent), len(received)):]; !slices.ContainsFunc(padding, func(b byte) bool { return b != 0 }) {
			received = received[:len(received)-len(padding)]
		}
		seconds, _ := strconv.ParseFloat(entry.Fields["seconds"], 64)
		return Result{len(sent) > 0 && bytes.Equal(sent, received), fmt.Sprintf("%X", sent), fmt.Sprintf("%X", received), seconds}
	}
	return Result{MSDSent: fmt.Sprintf("%X", sent)}
}
