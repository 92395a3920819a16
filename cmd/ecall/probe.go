package main

type probeCommand struct{}
