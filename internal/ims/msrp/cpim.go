package msrp

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

const (
	maxEnvelope = 4096
	// The call already says who is talking, and may be withholding it.
	envelopeHeaders = "From: <im:anonymous@anonymous.invalid>\r\nTo: <im:anonymous@anonymous.invalid>\r\n\r\n"
)

// dress wraps a message in CPIM (RFC 3862) if the peer takes it no other way,
// or asks for that by listing CPIM first (RFC 4975, section 13).
func dress(m message, peerTypes []string) (message, error) {
	if len(peerTypes) == 0 || accepts(peerTypes, m.contentType) && baseType(peerTypes[0]) != typeCPIM {
		return m, nil
	}
	if !accepts(peerTypes, typeCPIM) {
		return m, fmt.Errorf("the peer does not take %s: %w", baseType(m.contentType), errMediaType)
	}
	envelope := envelopeHeaders + m.disposition + "Content-Type: " + m.contentType + "\r\n\r\n"
	extra := int64(len(envelope))
	wrapped := message{contentType: typeCPIM, body: io.MultiReader(strings.NewReader(envelope), m.body), size: extra + m.size}
	if m.progress != nil {
		wrapped.progress = func(confirmed int64) { m.progress(max(confirmed-extra, 0)) }
	}
	return wrapped, nil
}

// openEnvelope reads up to the content. Some senders run the CPIM and MIME
// headers together, so the blank line after Content-Type is the one that counts.
func openEnvelope(input *bufio.Reader) (contentType string, size int64, err error) {
	for blanks := 0; size <= maxEnvelope; {
		raw, err := input.ReadSlice('\n')
		if err != nil {
			break
		}
		size += int64(len(raw))
		name, value, _ := strings.Cut(strings.TrimRight(string(raw), "\r\n"), ":")
		if strings.EqualFold(name, "Content-Type") {
			contentType = strings.TrimSpace(value)
		}
		if name != "" {
			continue
		}
		if blanks++; contentType != "" {
			return contentType, size, nil
		} else if blanks == 2 {
			return typeText, size, nil
		}
	}
	return "", 0, fmt.Errorf("the CPIM headers do not end within %d bytes: %w", maxEnvelope, errBadRequest)
}
