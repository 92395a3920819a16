package msrp

import (
	"bytes"
	"context"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/memnet"
)

func sample(t *testing.T, size int) ([]byte, FileSelector) {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	file, err := Describe("/media/cabin.JPG", bytes.NewReader(data))
	require.NoError(t, err)
	return data, file
}

func names(t *testing.T, folder string) (names []string) {
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestFileArrivesWhole(t *testing.T) {
	for _, size := range []int{0, 1, pieceSize, chunkSize, 300_001} {
		for _, types := range []string{"*", "message/cpim"} {
			synctest.Test(t, func(t *testing.T) {
				data, file := sample(t, size)
				assert.Equal(t, "image/jpeg", file.Type)
				network, folder := memnet.New(1), filepath.Join(t.TempDir(), "new")
				network.SetConditions(memnet.Conditions{Delay: 50 * time.Millisecond})
				paths, onPath := collect()
				download := &Download{Folder: folder, File: file, OnDone: func(path string, err error) {
					assert.NoError(t, err)
					onPath(path)
				}}
				active, passive := pair(t, network, Config{PeerTypes: []string{types}}, Config{Download: download})
				progress := []int64{0}
				sent := background(func() error {
					return active.SendFile(t.Context(), file, bytes.NewReader(data), func(n int64) { progress = append(progress, n) })
				})
				saved, err := os.ReadFile(<-paths)
				passive.Close() // at once, and yet the sender must hear of its success
				require.NoError(t, err)
				require.NoError(t, <-sent)
				assert.True(t, bytes.Equal(data, saved))
				assert.Equal(t, []string{"cabin.JPG"}, names(t, folder))
				assert.True(t, slices.IsSorted(progress))
				assert.EqualValues(t, size, slices.Max(progress))
			})
		}
	}
}

func TestFailedFileLeavesNothing(t *testing.T) {
	type rig struct {
		download Download
		content  io.Reader
		progress func(int64)
		cancel   func()
		network  *memnet.Network
	}
	for name, c := range map[string]struct {
		spoil            func(*rig)
		sender, receiver error
	}{
		"wrong hash":   {func(r *rig) { r.download.File.SHA1 = make([]byte, 20) }, errBadRequest, errBadRequest},
		"over offer":   {func(r *rig) { r.download.File.Size = 10 }, errStop, errStop},
		"under offer":  {func(r *rig) { r.download.File.Size++ }, errBadRequest, errBadRequest},
		"over limit":   {func(r *rig) { r.download.File.Size, r.download.MaxSize = UnknownSize, 1000 }, errStop, errStop},
		"short source": {func(r *rig) { r.content = io.LimitReader(r.content, 50_000) }, io.ErrUnexpectedEOF, errAborted},
		"cancelled":    {func(r *rig) { r.progress = func(int64) { r.cancel() } }, context.Canceled, errAborted},
		"path dies": {func(r *rig) {
			r.progress = func(int64) { r.network.SetConditions(memnet.Conditions{Down: true}) }
		}, errTimeout, os.ErrDeadlineExceeded},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				data, file := sample(t, 200_000)
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				done := make(chan error, 2)
				r := rig{content: bytes.NewReader(data), cancel: cancel, network: memnet.New(1)}
				r.download = Download{Folder: t.TempDir(), File: file, OnDone: func(_ string, err error) { done <- err }}
				c.spoil(&r)
				active, passive := pair(t, r.network, Config{}, Config{Download: &r.download})
				assert.ErrorIs(t, active.SendFile(ctx, file, r.content, r.progress), c.sender)
				assert.ErrorIs(t, <-done, c.receiver)
				passive.Close()
				assert.Empty(t, done)
				assert.Empty(t, names(t, r.download.Folder))
			})
		})
	}
}

func TestFileFromAScriptedPeer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		file, err := ParseFileSelector(`name:"../note.txt" size:3 hash:sha-1:A9:99:3E:36:47:06:81:6A:BA:3E:25:71:78:50:C2:6C:9C:D0:D8:9D`)
		require.NoError(t, err)
		folder := t.TempDir()
		_, peer := scripted(t, Config{Download: &Download{Folder: folder, File: file}})
		const plain = "\nContent-Type: text/plain"
		assert.Equal(t, "200", peer.send("Message-ID: m001\nByte-Range: 1-0/0"+plain, "", "$"))
		assert.Equal(t, "200", peer.send("Message-ID: m002\nByte-Range: 3-3/3"+plain, "c", "$"))
		assert.Equal(t, "200", peer.send("Message-ID: m002\nByte-Range: 1-2/3"+plain, "ab", "+"))
		assert.Equal(t, "413", peer.send("Message-ID: m003\nByte-Range: 1-3/3"+plain, "abc", "$"), "one file only")
		saved, err := os.ReadFile(filepath.Join(folder, "note.txt"))
		require.NoError(t, err)
		assert.Equal(t, "abc", string(saved))
	})
}

func TestCheck(t *testing.T) {
	folder := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(folder, "old"), make([]byte, 9000), 0o600))
	file := FileSelector{Size: 2000}
	assert.NoError(t, Download{Folder: folder, File: file, Quota: 11000}.Check())
	assert.ErrorContains(t, Download{Folder: folder, File: file, Quota: 10000}.Check(), "room for 1000 bytes")
	assert.Error(t, Download{Folder: folder, File: file, MaxSize: 1999}.Check())
	assert.Error(t, Download{File: file}.Check())
}

func TestNamesStayInTheFolderAndOverwriteNothing(t *testing.T) {
	folder, outside := t.TempDir(), t.TempDir()
	require.NoError(t, os.Symlink(filepath.Join(outside, "target"), filepath.Join(folder, "link.txt")))
	orphan := filepath.Join(folder, partialPrefix+"1")
	require.NoError(t, os.WriteFile(orphan, nil, 0o600))
	require.NoError(t, os.Chtimes(orphan, time.Time{}, time.Now().Add(-2*time.Hour)))
	for _, c := range [][2]string{
		{"../../up.jpg", "up.jpg"}, {`C:\x\up.jpg`, "up-2.jpg"}, {"..", "file"}, {"", "file-2"}, {".profile", "profile"},
		{"link.txt", "link-2.txt"}, {"-rf $(x)\x1b\x00", "rf __x___"}, {strings.Repeat("é", 300) + ".jpeg", strings.Repeat("é", 97) + ".jpeg"},
	} {
		partial, err := createPartial(folder)
		require.NoError(t, err)
		partial.Close()
		path, err := publish(partial.Name(), c[0])
		require.NoError(t, err)
		assert.Equal(t, filepath.Join(folder, c[1]), path)
	}
	assert.Empty(t, names(t, outside))
	assert.NoFileExists(t, orphan)
}

// BenchmarkSendFile times a megabyte between two sessions, saving included.
func BenchmarkSendFile(b *testing.B) {
	file := FileSelector{Size: 1 << 20}
	b.SetBytes(file.Size)
	for b.Loop() {
		network := memnet.New(1)
		listener, err := network.Listen("tcp", near.Address())
		require.NoError(b, err)
		received := background(func() error {
			session, err := Accept(b.Context(), listener, Config{Local: near, Remote: Path{far}, Download: &Download{Folder: b.TempDir(), File: file}})
			if err == nil {
				<-session.Done()
			}
			return err
		})
		session, err := Dial(b.Context(), network, nil, Config{Local: far, Remote: Path{near}})
		require.NoError(b, err)
		require.NoError(b, session.SendFile(b.Context(), file, zeros{}, nil))
		session.Close()
		require.NoError(b, <-received)
	}
}
