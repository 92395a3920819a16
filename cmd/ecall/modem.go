package main

type modemCommands struct{}
