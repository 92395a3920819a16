// Package console is the bench's web console: one page that shows a [World] and
// acts on it.
//
// The page asks for the scene several times a second, and names the last entry
// that it has. So the server keeps nothing for any browser, and a page that is
// reloaded is like any other.
package console

import (
	"context"
	"embed"
	"encoding/json"
	"errors"
	"io/fs"
	"net"
	"net/http"
	"net/netip"
	"strconv"
	"time"

	"golang.org/x/net/netutil"
)

const (
	mostConnections = 64
	mostHeaderBytes = 16 << 10
	mostActionBytes = 4 << 10
	// patience bounds each request, and the life of an idle connection.
	patience = 10 * time.Second
)

//go:embed web
var web embed.FS

// World is what a console shows: a [Bench], or a PSAP from [DeskOnly].
type World interface {
	look(ctx context.Context) (scene, *Journal)
	do(ctx context.Context, a action) error
}

// Serve serves the console on a TCP listener until ctx ends.
func Serve(ctx context.Context, listener net.Listener, world World) error {
	address, _ := netip.ParseAddrPort(listener.Addr().String()) // in doubt, as for loopback
	server := &http.Server{
		Handler:     guard(routes(world), address.IsValid() && !address.Addr().IsLoopback()),
		ReadTimeout: patience, WriteTimeout: patience, MaxHeaderBytes: mostHeaderBytes,
	}
	closed := make(chan error, 1)
	stop := context.AfterFunc(ctx, func() { closed <- server.Close() })
	err := server.Serve(netutil.LimitListener(listener, mostConnections))
	if stop() {
		return err
	}
	return <-closed
}

func routes(world World) http.Handler {
	files, _ := fs.Sub(web, "web") // embedded, so it is there
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", http.FileServerFS(files))
	mux.Handle("GET /{file}", http.FileServerFS(files))
	mux.HandleFunc("GET /api/scene", func(w http.ResponseWriter, r *http.Request) {
		after, _ := strconv.ParseUint(r.FormValue("after"), 10, 64) // without it, from the start
		view, journal := world.look(r.Context())
		view.News = journal.since(r.FormValue("run"), after)
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(view) // the page asks again
	})
	mux.HandleFunc("POST /api/action", func(w http.ResponseWriter, r *http.Request) {
		a, err := readAction(http.MaxBytesReader(w, r.Body, mostActionBytes))
		if err != nil {
			status := http.StatusBadRequest
			if errors.As(err, new(*http.MaxBytesError)) {
				status = http.StatusRequestEntityTooLarge
			}
			http.Error(w, err.Error(), status)
		} else if err := act(r.Context(), world, a); err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
		} else {
			w.WriteHeader(http.StatusNoContent)
		}
	})
	return mux
}

// act holds a request to the same list that enables the page's controls.
func act(ctx context.Context, world World, a action) error {
	if view, _ := world.look(ctx); !view.Can[a.Name] {
		return errors.New(string(a.Name) + " does not apply just now")
	}
	return world.do(ctx, a)
}
