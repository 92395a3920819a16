package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// CompletionScript returns what makes a shell complete the program's command
// line, by calling "PROGRAM completion SHELL -- WORDS". Where that prints
// nothing, the shell completes file names.
func CompletionScript(program, shell string) string {
	return fmt.Sprintf(map[string]string{
		"bash": `_%[1]s() { mapfile -t COMPREPLY < <("$1" completion bash -- "${COMP_WORDS[@]:1:COMP_CWORD}"); }
complete -o default -F _%[1]s %[1]s
`,
		"zsh": `_%[1]s() { compadd -- ${(f)"$($words[1] completion zsh -- "${(@)words[2,CURRENT]}")"} || _files; }
compdef _%[1]s %[1]s
`,
		"fish": `complete -c %[1]s -a '(%[1]s completion fish -- (commandline -opc)[2..] (commandline -ct | string collect -a))'
`,
	}[shell], program)
}

// Complete returns what the last of a command line's words could become. A
// value's choices come from its tag enum or complete.
func Complete(node *kong.Node, words []string) []string {
	partial, arguments := words[len(words)-1], 0
	var awaited *kong.Value // by the flag just before
	for _, word := range words[:len(words)-1] {
		child := slices.IndexFunc(node.Children, func(n *kong.Node) bool { return n.Name == word })
		switch {
		case word == "=": // bash splits there
		case awaited != nil:
			awaited = nil
		case strings.HasPrefix(word, "-"):
			awaited = valueOfFlag(node, word)
		case child >= 0:
			node = node.Children[child]
		default:
			arguments++
		}
	}
	var choices []string
	switch {
	case awaited != nil:
		choices = choicesOf(awaited)
	case strings.HasPrefix(partial, "-"):
		for _, flag := range slices.Concat(node.AllFlags(true)...) {
			choices = append(choices, "--"+flag.Name)
		}
	case arguments < len(node.Positional):
		choices = choicesOf(node.Positional[arguments])
	default:
		for _, child := range node.Children {
			choices = append(choices, child.Name)
		}
	}
	return slices.DeleteFunc(choices, func(choice string) bool { return choice == "" || !strings.HasPrefix(choice, partial) })
}

func valueOfFlag(node *kong.Node, word string) *kong.Value {
	for _, flag := range slices.Concat(node.AllFlags(true)...) {
		if (word == "--"+flag.Name || word == "-"+string(flag.Short)) && !flag.IsBool() {
			return flag.Value
		}
	}
	return nil
}

func choicesOf(value *kong.Value) []string {
	return strings.Split(cmp.Or(value.Enum, value.Tag.Get("complete")), ",")
}
