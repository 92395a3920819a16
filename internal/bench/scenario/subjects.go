package scenario

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/internal/control"
)

// subject is something whose present state a scenario can check.
type subject struct {
	fields fields
	look   func(*session) (rig.Fields, error)
}

func subjects() map[string]subject {
	lamp := oneOf("off on slow fast")
	return with(daemonSubjects(), map[string]subject{
		"hears": {fields{"cabin": sounds, "psap": sounds}, inView(func(v rig.View) rig.Fields {
			return rig.Fields{"cabin": string(v.CabinHears), "psap": string(v.OperatorHears)}
		})},
		"lamps": {fields{"status": lamp, "fault": lamp}, inView(func(v rig.View) rig.Fields {
			return rig.Fields{"status": string(v.StatusLamp), "fault": string(v.FaultLamp)}
		})},
		"module": {fields{"registered": yesNo, "radio": yesNo, "scanning": yesNo, "calls": numeric, "pin-tries": numeric}, inView(func(v rig.View) rig.Fields {
			m := v.Module
			return rig.Fields{
				"registered": rig.YesNo(m.Registered), "radio": rig.YesNo(m.RadioOn), "scanning": rig.YesNo(m.Scanning),
				"calls": strconv.Itoa(m.Calls), "pin-tries": strconv.Itoa(m.PINTries),
			}
		})},
		"disk": {fields{"text": anyText}, func(s *session) (rig.Fields, error) { return rig.Fields{"text": s.diskText()}, nil }},
		"log":  {fields{"text": anyText}, func(s *session) (rig.Fields, error) { return rig.Fields{"text": s.log.String()}, nil }},
		"received": {fields{"files": anyText, "bytes": numeric, "video": numeric}, func(s *session) (rig.Fields, error) {
			files, video := s.rig.Received()
			var size int64
			for _, bytes := range files {
				size += bytes
			}
			return rig.Fields{"files": strings.Join(slices.Sorted(maps.Keys(files)), ","), "bytes": fmt.Sprint(size), "video": fmt.Sprint(video)}, nil
		}},
	})
}

func inView(pick func(rig.View) rig.Fields) func(*session) (rig.Fields, error) {
	return func(s *session) (rig.Fields, error) { return pick(s.rig.View()), nil }
}

func (s *session) diskText() string {
	files := s.rig.Disk()
	var text bytes.Buffer
	for _, name := range slices.Sorted(maps.Keys(files)) {
		text.Write(files[name])
	}
	return text.String()
}

// ask puts a question to the daemon, which may be down or hung.
func ask[T any](s *session, question func(control.Daemon, context.Context) (T, error)) (T, error) {
	daemon, err := s.rig.Daemon()
	if err != nil {
		return *new(T), err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return question(daemon, ctx)
}
