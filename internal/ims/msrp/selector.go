package msrp

import (
	"cmp"
	"crypto/sha1"
	"encoding/hex"
	"fmt"
	"io"
	"mime"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
)

const (
	// UnknownSize is the size of a file whose selector gives none.
	UnknownSize = unknown

	maxSelector = 2048
	typeBinary  = "application/octet-stream"
)

// FileSelector is the value of a=file-selector (RFC 5547).
type FileSelector struct {
	// Name is the peer's word: print it only through textfile.Printable.
	Name string
	Type string
	Size int64
	SHA1 []byte
}

// Describe reads a file through once for its size and hash, and rewinds it.
func Describe(name string, content io.ReadSeeker) (FileSelector, error) {
	hash := sha1.New()
	size, err := io.Copy(hash, content)
	if err == nil {
		_, err = content.Seek(0, io.SeekStart)
	}
	if err != nil {
		return FileSelector{}, fmt.Errorf("read %s: %w", name, err)
	}
	extension := strings.ToLower(filepath.Ext(name))
	contentType := cmp.Or(clipType(extension), mime.TypeByExtension(extension), typeBinary)
	return FileSelector{Name: filepath.Base(name), Type: baseType(contentType), Size: size, SHA1: hash.Sum(nil)}, nil
}

// clipType knows clips even on a unit that has no table of media types.
func clipType(extension string) string {
	return map[string]string{".mp4": "video/mp4", ".3gp": "video/3gpp", ".h264": "video/h264", ".amr": "audio/amr"}[extension]
}

func (f FileSelector) String() string {
	var parts []string
	if f.Name != "" {
		parts = append(parts, `name:"`+escapeName(f.Name)+`"`)
	}
	if f.Type != "" {
		parts = append(parts, "type:"+f.mediaType())
	}
	if f.Size >= 0 {
		parts = append(parts, fmt.Sprintf("size:%d", f.Size))
	}
	if len(f.SHA1) > 0 {
		parts = append(parts, "hash:sha-1:"+strings.ReplaceAll(fmt.Sprintf("% X", f.SHA1), " ", ":"))
	}
	return strings.Join(parts, " ")
}

// mediaType is safe to put in a header.
func (f FileSelector) mediaType() string {
	base := baseType(f.Type)
	if strings.Count(base, "/") != 1 || !madeOf(base, "/.+-_") {
		return typeBinary
	}
	return base
}

func escapeName(name string) string {
	var escaped strings.Builder
	for _, code := range []byte(name) {
		if code < ' ' || code == unicode.MaxASCII || strings.IndexByte(`"%/\`, code) >= 0 {
			fmt.Fprintf(&escaped, "%%%02X", code)
		} else {
			escaped.WriteByte(code)
		}
	}
	return escaped.String()
}

// ParseFileSelector passes over selectors and hashes that it does not know.
func ParseFileSelector(text string) (FileSelector, error) {
	if len(text) > maxSelector || strings.Count(text, `"`)%2 != 0 {
		return FileSelector{}, fmt.Errorf("a file selector must have paired quotes and at most %d bytes", maxSelector)
	}
	file, quoted := FileSelector{Size: UnknownSize}, false
	for text != "" {
		end := 0
		for ; end < len(text) && (quoted || text[end] != ' '); end++ {
			quoted = quoted != (text[end] == '"')
		}
		if !file.set(text[:end]) {
			return FileSelector{}, fmt.Errorf("cannot read %.80q in the file selector", text[:end])
		}
		text = strings.TrimLeft(text[end:], " ")
	}
	return file, nil
}

func (f *FileSelector) set(selector string) bool {
	switch key, value, _ := strings.Cut(selector, ":"); strings.ToLower(key) {
	case "name":
		f.Name = strings.Trim(value, `"`)
		if name, err := url.PathUnescape(f.Name); err == nil {
			f.Name = name
		}
	case "type":
		f.Type = FileSelector{Type: value}.mediaType()
	case "size":
		size, err := strconv.ParseUint(value, 10, 62)
		f.Size = int64(size)
		return err == nil
	case "hash":
		if digits, ok := strings.CutPrefix(strings.ToLower(value), "sha-1:"); ok {
			var err error
			f.SHA1, err = hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
			return err == nil && len(f.SHA1) == sha1.Size
		}
	}
	return true
}
