package msrp

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"slices"
	"strings"
)

const (
	typeText   = "text/plain"
	typeCPIM   = "message/cpim"
	maxNesting = 4
)

// baseType is a Content-Type without its parameters.
func baseType(contentType string) string {
	base, _, _ := strings.Cut(contentType, ";")
	return strings.ToLower(strings.TrimSpace(base))
}

// accepts matches a type against an a=accept-types list.
func accepts(types []string, contentType string) bool {
	base := baseType(contentType)
	family, _, _ := strings.Cut(base, "/")
	return slices.ContainsFunc(types, func(accepted string) bool {
		return slices.Contains([]string{"*", base, family + "/*"}, baseType(accepted))
	})
}

// plainText digs the text out of a message, through envelopes and parts.
func plainText(contentType string, body io.Reader, depth int) (string, error) {
	_, params, _ := mime.ParseMediaType(contentType)
	switch base := baseType(contentType); {
	case depth == 0:
		return "", errBadRequest
	case base == typeText:
		return decodeText(body, strings.ToLower(params["charset"]))
	case base == typeCPIM:
		content := bufio.NewReader(body)
		inner, _, err := openEnvelope(content)
		if err != nil {
			return "", err
		}
		return plainText(inner, content, depth-1)
	case strings.HasPrefix(base, "multipart/"):
		return partsText(multipart.NewReader(body, params["boundary"]), base == "multipart/alternative", depth-1)
	}
	return "", errMediaType
}

func decodeText(body io.Reader, charset string) (string, error) {
	data, err := io.ReadAll(body)
	if err != nil {
		return "", errBadRequest
	}
	switch charset {
	case "", "utf-8", "utf8", "us-ascii":
		return string(data), nil
	case "iso-8859-1":
		runes := make([]rune, len(data))
		for i, code := range data {
			runes[i] = rune(code)
		}
		return string(runes), nil
	}
	return "", errMediaType
}

// partsText joins the text parts and passes over the others.
func partsText(parts *multipart.Reader, alternatives bool, depth int) (string, error) {
	var texts []string
	for !alternatives || len(texts) == 0 {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a body cut short
			break
		} else if err != nil {
			return "", errBadRequest
		}
		text, err := plainText(cmp.Or(part.Header.Get("Content-Type"), typeText), part, depth)
		if err == nil {
			texts = append(texts, text)
		} else if !errors.Is(err, errMediaType) {
			return "", err
		}
	}
	if len(texts) == 0 {
		return "", errMediaType
	}
	return strings.Join(texts, "\n"), nil
}
