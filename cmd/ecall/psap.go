package main

type psapCommand struct{}
