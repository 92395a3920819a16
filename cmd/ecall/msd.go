package main

type msdCommands struct{}
