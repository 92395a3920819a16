package daemon

import (
	"context"
	"log/slog"

	"github.com/ecall/ecall/internal/control"
	"github.com/ecall/ecall/ivs"
)

// publish tells the log and every watcher. What people say to each other is not logged.
func (d *Daemon) publish(event control.Event) {
	if event.Time.IsZero() {
		event.Time = d.wallClock()
	}
	d.hub.Publish(event)
	if d.options.Observe != nil {
		d.options.Observe(event)
	}
	if event.Text != "" {
		return
	}
	level := slog.LevelInfo
	if event.Name == control.EventFault || event.Name == control.EventNoMedia || event.Is(ivs.StepFailed) || event.Is(ivs.StepMSDFailed) {
		level = slog.LevelWarn
	}
	d.log.LogAttrs(context.Background(), level, string(event.Name), attributes(event)...)
}

func attributes(event control.Event) []slog.Attr {
	var attrs []slog.Attr
	add := func(present bool, attr slog.Attr) {
		if present {
			attrs = append(attrs, attr)
		}
	}
	add(event.Kind != 0, slog.String("kind", event.Kind.String()))
	add(event.Part != "", slog.String("part", string(event.Part)))
	add(event.Medium != "", slog.String("medium", string(event.Medium)))
	add(event.State != "", slog.String("state", string(event.State)))
	if event.Via != nil {
		attrs = append(attrs, slog.Int("message_id", int(event.MessageID)), slog.String("via", event.Via.String()))
	}
	add(event.WaitSeconds > 0, slog.Float64("wait_seconds", event.WaitSeconds))
	add(event.Reason != "", slog.String("reason", event.Reason))
	return attrs
}

func (d *Daemon) tellHandOver(action ivs.Action) {
	var data []byte
	switch a := action.(type) {
	case ivs.Dial:
		data = a.MSD
	case ivs.Answer:
		data = a.MSD
	case ivs.SendMSD:
		data = a.MSD
	}
	if data != nil && d.options.HandsOver != nil {
		d.options.HandsOver(data)
	}
}
