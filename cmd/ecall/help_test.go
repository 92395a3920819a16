package main

import (
	"testing"

	"github.com/alecthomas/kong"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/cli"
)

func TestEveryHelpHasAnExample(t *testing.T) {
	var visit func(node *kong.Node, path []string)
	visit = func(node *kong.Node, path []string) {
		got := run(t, "", append(path, "--help")...)
		require.Equal(t, cli.ExitDone, got.code, path)
		require.Contains(t, got.stdout, "Example", path)
		for _, child := range node.Children {
			visit(child, append(path[:len(path):len(path)], child.Name))
		}
	}
	visit(kong.Must(new(commands)).Model.Node, nil)
}
