// Package virtual runs ordinary code, with its goroutines and timers, on a
// clock that jumps ahead whenever all of them wait.
//
// The clock is that of testing/synctest, which is meant for tests and asks for
// a *testing.T. It only reports failures there, so a program can give it a
// blank one. This package's test shows whether a Go release still allows that.
package virtual

import (
	"fmt"
	"testing"
	"testing/synctest"
)

// Runner runs a job in virtual time, which starts at midnight UTC on 1 January
// 2000. It fails if the job panics or leaves goroutines waiting for ever.
type Runner func(job func()) error

// InProgram is the Runner for a program. It may be used by several goroutines.
func InProgram(job func()) error { return InTest(new(testing.T))(job) }

// InTest returns the Runner for a test.
func InTest(t *testing.T) Runner {
	return func(job func()) (err error) {
		caught := func(what string) {
			if cause := recover(); cause != nil && err == nil {
				err = fmt.Errorf("%s: %v", what, cause)
			}
		}
		defer caught("goroutines are left waiting")
		synctest.Test(t, func(*testing.T) {
			defer caught("panic in virtual time")
			job()
		})
		return err
	}
}

// Settle returns once every other goroutine of the job is waiting.
func Settle() { synctest.Wait() }
