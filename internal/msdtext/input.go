package msdtext

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ecall/ecall/internal/textfile"
	"github.com/ecall/ecall/msd"
)

// maxInputBytes bounds an MSD given as hex, binary or JSON.
const maxInputBytes = 64 << 10

// Bytes returns what a command's argument stands for: hex itself, or the
// content, hex or binary, of a file or (for "-") of stdin.
func Bytes(argument string, stdin io.Reader) ([]byte, error) {
	if _, err := os.Stat(argument); err != nil && argument != "-" {
		data, hexErr := parseHex(argument)
		switch {
		case hexErr == nil:
			return data, nil
		case strings.ContainsAny(argument, "./"):
			return nil, err
		}
		return nil, fmt.Errorf("neither a file nor hex: %w", hexErr)
	}
	content, err := read(argument, stdin)
	if err != nil {
		return nil, err
	}
	if isBinary(content) {
		return content, nil
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("neither a binary MSD, which starts with its version, nor hex: %w", err)
	}
	return parseHex(string(text))
}

// isBinary relies on an MSD's first byte, its version, being a control character.
func isBinary(content []byte) bool { return len(content) > 0 && 0 < content[0] && content[0] < '\t' }

// ReadJSON reads a message from a file or (for "-") from stdin.
func ReadJSON(path string, stdin io.Reader) (msd.Message, error) {
	var message msd.Message
	text, err := read(path, stdin)
	if err == nil {
		text, err = textfile.Decode(text)
	}
	if err != nil {
		return message, err
	}
	if len(bytes.TrimSpace(text)) == 0 {
		return message, errors.New("the input is empty")
	}
	err = json.Unmarshal(text, &message)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d: not JSON: %w", 1+bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n")), err)
	}
	return message, err
}

func read(path string, stdin io.Reader) ([]byte, error) {
	if path == "-" {
		return textfile.ReadAll(stdin, maxInputBytes)
	}
	return textfile.ReadBytes(path, maxInputBytes)
}
