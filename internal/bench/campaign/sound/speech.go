package sound

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"

	"github.com/ecall/ecall/internal/wav"
)

const synthesiser = "espeak-ng"

const vocabulary = `emergency services what is your location there has been an accident on the motorway
	hello can you hear me is anybody hurt we need ambulance police fire stay calm help coming
	my leg door will not open smoke near exit bridge north two people child breathing yes no oh please hold
	notruf unfall autobahn verletzt bonjour urgence voiture blessé ayuda carretera herido pronto aiuto strada`

// CanSpeak reports whether espeak-ng is installed.
func CanSpeak() bool {
	_, err := exec.LookPath(synthesiser)
	return err == nil
}

// Speech returns random words from espeak-ng, in random voices and languages.
func Speech(ctx context.Context, random *rand.Rand, samples int) ([]int16, error) {
	var clip []int16
	for len(clip) < samples {
		passage, err := speak(ctx, random)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", synthesiser, err)
		}
		clip = append(clip, passage...)
	}
	return clip[:samples], nil
}

func speak(ctx context.Context, random *rand.Rand) ([]int16, error) {
	pick := func(words string) string {
		choices := strings.Fields(words)
		return choices[random.IntN(len(choices))]
	}
	var text strings.Builder
	for range 30 {
		text.WriteString(pick(vocabulary+" "+strconv.Itoa(random.IntN(1000))) + pick("- - - - - , . ?") + " ")
	}
	command := exec.CommandContext(ctx, synthesiser, "--stdout",
		"-v", pick("en en-us de fr es it pl nl sv fi")+"+"+pick("m1 m2 m3 m4 m7 f1 f2 f3 f4 f5"),
		"-p", strconv.Itoa(20+random.IntN(80)), "-s", strconv.Itoa(120+random.IntN(100)), "-a", strconv.Itoa(40+random.IntN(140)))
	command.Stdin = strings.NewReader(strings.ReplaceAll(text.String(), "-", ""))
	file, err := command.Output()
	if err != nil {
		return nil, err
	}
	reader, err := wav.NewReader(bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	var passage []int16
	for {
		channels, err := reader.Read()
		switch {
		case err == nil:
			passage = append(passage, channels[0]...)
		case !errors.Is(err, io.EOF):
			return nil, err
		case len(passage) == 0:
			return nil, errors.New("it gave no sound")
		default:
			return passage, nil
		}
	}
}
