package rig

import (
	_ "embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/ecall/ecall/internal/ims/sipua"
)

// What the rig keeps in its scratch directory.
const (
	cameraFile    = "camera.h264"
	screenFile    = "screen.h264"
	authorityFile = "psap.pem"
	damagedTables = "damaged-tables.json"
	vehicleFolder = "received"
	psapFolder    = "psap"
)

// cameraClip is a second of ffmpeg's test picture, 64 by 48.
//
//go:embed camera.h264
var cameraClip []byte

func (r *Rig) scratch(name string) string { return filepath.Join(r.config.Scratch, name) }

func (r *Rig) equipped() bool { return r.config.Scratch != "" && r.sip != nil }

// equip writes the files that the daemon's SIP settings name.
func (r *Rig) equip() error {
	if !r.equipped() {
		return nil
	}
	return errors.Join(
		os.WriteFile(r.scratch(cameraFile), cameraClip, 0o600),
		os.WriteFile(r.scratch(authorityFile), r.sip.CertificatePEM(), 0o600))
}

func (r *Rig) equipmentSettings() Settings {
	if !r.equipped() {
		return nil
	}
	s := Settings{
		"ims.camera":    strconv.Quote("file:" + r.scratch(cameraFile)),
		"ims.video_out": strconv.Quote(r.scratch(screenFile)),
		"ims.files_dir": strconv.Quote(r.scratch(vehicleFolder)),
	}
	if r.config.Transport == sipua.TLS {
		s["ims.ca_file"] = strconv.Quote(r.scratch(authorityFile))
	}
	return s
}

func (r *Rig) useTables(word, file string) error {
	switch {
	case file == "":
		return change("modem.tables", strconv.Quote(word))(r)
	case r.config.Scratch == "":
		return errors.New("that needs a rig with a scratch directory")
	}
	return errors.Join(
		os.WriteFile(r.scratch(damagedTables), []byte(`{"format": 1, "tab`), 0o600),
		change("modem.tables", strconv.Quote(r.scratch(file)))(r))
}

// Received returns the size of each file in the vehicle's folder for files from
// the PSAP, and how many bytes of video its screen has been given.
func (r *Rig) Received() (files map[string]int64, video int64) {
	if !r.equipped() {
		return nil, 0
	}
	files = map[string]int64{}
	entries, _ := os.ReadDir(r.scratch(vehicleFolder)) // there is none until a file comes
	for _, entry := range entries {
		files[entry.Name()] = sizeOf(entry.Info())
	}
	return files, sizeOf(os.Stat(r.scratch(screenFile)))
}

func sizeOf(info fs.FileInfo, err error) int64 {
	if err != nil {
		return 0
	}
	return info.Size()
}
