// Package e2e tests and measures the built ecalld and ecall, in real time,
// against the simulated rig on ptys and loopback sockets.
package e2e
