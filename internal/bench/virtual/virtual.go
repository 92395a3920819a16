// Package virtual runs ordinary code, with its goroutines and timers, on a
// clock that jumps ahead whenever all of them wait.
//
// The clock is that of testing/synctest, which needs a *testing.T. Outside a
// test this package gets one from testing.Main, the entry point that the
// standard library keeps for programs that run tests of their own.
package virtual

import (
	"flag"
	"fmt"
	"sync"
	"testing"
	"testing/synctest"
)

// host returns a test that never ends, so testing.Main never prints or exits.
var host = sync.OnceValue(func() *testing.T {
	testing.Init()
	_ = flag.CommandLine.Parse(nil) // or testing.Main would read our command line
	started := make(chan *testing.T)
	go testing.Main(func(_, _ string) (bool, error) { return true, nil },
		[]testing.InternalTest{{Name: "Virtual", F: func(t *testing.T) { started <- t; select {} }}}, nil, nil)
	return <-started
})

// Runner runs a job in virtual time, which starts at midnight UTC on 1 January
// 2000. It fails if the job panics or leaves goroutines waiting for ever.
type Runner func(job func()) error

// InProgram is the Runner for a program. It may be used by several goroutines.
func InProgram(job func()) error { return InTest(host())(job) }

// InTest returns the Runner for a test.
func InTest(t *testing.T) Runner {
	return func(job func()) (err error) {
		caught := func() {
			if cause := recover(); cause != nil && err == nil {
				err = fmt.Errorf("panic in virtual time: %v", cause)
			}
		}
		defer caught()
		synctest.Test(t, func(*testing.T) {
			defer caught()
			job()
		})
		return err
	}
}

// Settle returns once every other goroutine of the job is waiting.
func Settle() { synctest.Wait() }
