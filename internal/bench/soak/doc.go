// Package soak puts one daemon through call after call, and tests that nothing
// is left behind. It is apart from other tests because it counts the goroutines,
// descriptors and heap of its whole process.
package soak
