package body

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	maxXML      = 8 << 10
	maxXMLDepth = 12
)

// element is one node of a document. Names are in lower case and without
// their namespace, because peers differ in both.
type element struct {
	name       string
	attributes map[string]string
	text       string
	children   []*element
}

// parseXML reads a small document that has no DTD.
func parseXML(data []byte) (*element, error) {
	if len(data) > maxXML {
		return nil, fmt.Errorf("%d bytes of XML: the limit is %d", len(data), maxXML)
	}
	decoder := xml.NewDecoder(bytes.NewReader(data))
	// All that we read is ASCII, whichever superset of it is declared.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	open := []*element{{}}
	for {
		token, err := decoder.Token()
		if err != nil {
			return nil, errors.New("the XML is malformed or cut short")
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.Directive:
			return nil, errors.New("the XML has a DTD")
		case xml.StartElement:
			if len(open) > maxXMLDepth {
				return nil, fmt.Errorf("the XML is nested more than %d deep", maxXMLDepth)
			}
			child := &element{name: strings.ToLower(token.Name.Local), attributes: map[string]string{}}
			for _, attribute := range token.Attr {
				child.attributes[strings.ToLower(attribute.Name.Local)] = strings.TrimSpace(attribute.Value)
			}
			parent.children = append(parent.children, child)
			open = append(open, child)
		case xml.CharData:
			parent.text += string(token)
		case xml.EndElement:
			if open = open[:len(open)-1]; len(open) == 1 {
				return parent, nil
			}
		}
	}
}

// find returns the elements of that name at any depth, in document order.
func (e *element) find(name string) []*element {
	var found []*element
	for _, child := range e.children {
		if child.name == name {
			found = append(found, child)
		}
		found = append(found, child.find(name)...)
	}
	return found
}

// attribute writes ` name="value"`, or nothing for an empty value.
func attribute[T ~string](name string, value T) string {
	if value == "" {
		return ""
	}
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(value)) // a Builder cannot fail
	return " " + name + `="` + out.String() + `"`
}
