package rtt

import "encoding/binary"

// The layout of RFC 2198.
const (
	redHeaderSize = 4
	moreFlag      = 0x80
	lengthBits    = 10
	maxOffset     = 1<<14 - 1
)

type block struct {
	timestamp uint32
	text      []byte
}

// marshalRed packs earlier blocks, oldest first, ahead of the primary.
func marshalRed(t140 uint8, earlier []block, primary block) []byte {
	var headers, texts []byte
	for _, old := range earlier {
		if offset := primary.timestamp - old.timestamp; offset <= maxOffset {
			headers = binary.BigEndian.AppendUint32(headers, uint32(moreFlag|t140)<<24|offset<<lengthBits|uint32(len(old.text)))
			texts = append(texts, old.text...)
		}
	}
	headers = append(headers, t140)
	return append(append(headers, texts...), primary.text...)
}

// parseRed returns the blocks, oldest first and the primary last, or nil if
// the payload is malformed. A block that is not T.140 comes back empty.
func parseRed(payload []byte, t140 uint8) [][]byte {
	primary := 0
	for primary < len(payload) && payload[primary]&moreFlag != 0 {
		primary += redHeaderSize
	}
	if primary >= len(payload) {
		return nil
	}
	var blocks [][]byte
	texts := payload[primary+1:]
	for at := 0; at <= primary; at += redHeaderSize {
		length := len(texts)
		if at < primary {
			length = int(binary.BigEndian.Uint32(payload[at:]) & (1<<lengthBits - 1))
		}
		if length > len(texts) {
			return nil
		}
		var text []byte
		if payload[at]&^moreFlag == t140 {
			text = texts[:length]
		}
		blocks, texts = append(blocks, text), texts[length:]
	}
	return blocks
}
