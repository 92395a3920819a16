package main

import (
	"fmt"

	"github.com/ecall/ecall/internal/cli"
	"github.com/ecall/ecall/internal/config"
	"github.com/ecall/ecall/internal/daemon"
)

type verdict struct {
	Valid      bool             `json:"valid"`
	Mode       config.Mode      `json:"mode"`
	Tables     string           `json:"tables"`
	ConfigHash string           `json:"config_hash"`
	Problems   []config.Problem `json:"problems,omitzero"`
	Warning    string           `json:"warning,omitzero"`
}

func (f *flags) check(file *config.File, plan *daemon.Plan, streams cli.Streams) error {
	v := verdict{Valid: file.Err() == nil, Mode: file.Mode, Tables: plan.TablesOrigin(), ConfigHash: file.Hash, Problems: file.Problems()}
	if err := plan.TablesFault(); err != nil {
		v.Warning = err.Error()
	}
	switch {
	case f.JSON:
		if err := cli.PrintJSON(streams.Out, v); err != nil {
			return err
		}
	case v.Valid:
		fmt.Fprintf(streams.Out, "The configuration is valid: %s mode, %s tables, hash %s.\n", v.Mode, v.Tables, v.ConfigHash)
		if v.Warning != "" {
			fmt.Fprintf(streams.Out, "The daemon will raise a fault: %s.\n", v.Warning)
		}
	}
	return cli.BadInput(file.Err())
}
