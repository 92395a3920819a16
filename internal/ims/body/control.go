package body

import (
	"errors"
	"fmt"
	"strings"
)

const (
	controlNamespace = "urn:ietf:params:xml:ns:EmergencyCallData:control"
	maxRequests      = 16
)

// Control is a control block (RFC 8147 section 9.1).
type Control struct {
	ID           ID
	Acks         []Ack
	Requests     []Request
	Capabilities []Request
}

// Ack acknowledges an MSD, or reports on the requests of a control block.
type Ack struct {
	Ref      ID
	Received Verdict
	Results  []Result
}

// Verdict is an XML boolean that may be absent.
type Verdict string

// The verdicts.
const (
	Yes Verdict = "true"
	No  Verdict = "false"
)

// Request asks the vehicle to do something.
type Request struct {
	Action   Action
	Datatype string
}

// Action names a request.
type Action string

// SendData is the one action that every vehicle supports.
const SendData Action = "send-data"

// MSDRequest returns the request for a fresh MSD.
func MSDRequest() Request { return Request{Action: SendData, Datatype: "eCall.MSD"} }

// Result says what became of a request.
type Result struct {
	Action  Action
	Success Verdict
	Reason  Reason
}

// Reason is why a request failed.
type Reason string

// The reasons that we give.
const (
	Unsupported     Reason = "unsupported"
	DataUnsupported Reason = "data-unsupported"
	Unable          Reason = "unable"
)

// Objection returns why r cannot be served, or nothing if it asks for the MSD.
func (r Request) Objection() Reason {
	switch {
	case !strings.EqualFold(string(r.Action), string(SendData)):
		return Unsupported
	case !strings.EqualFold(r.Datatype, MSDRequest().Datatype):
		return DataUnsupported
	}
	return ""
}

func (c Control) encode() []byte {
	out := fmt.Appendf(nil, `<%s xmlns="%s">`, controlPurpose, controlNamespace)
	for _, ack := range c.Acks {
		out = fmt.Appendf(out, "<ack%s%s>", attribute("ref", ack.Ref), attribute("received", ack.Received))
		for _, r := range ack.Results {
			out = fmt.Appendf(out, "<actionResult%s%s%s/>",
				attribute("action", r.Action), attribute("success", r.Success), attribute("reason", r.Reason))
		}
		out = append(out, "</ack>"...)
	}
	out = appendRequests(out, c.Requests, "datatype")
	if len(c.Capabilities) > 0 {
		out = appendRequests(append(out, "<capabilities>"...), c.Capabilities, "supported-values")
		out = append(out, "</capabilities>"...)
	}
	return fmt.Appendf(out, "</%s>", controlPurpose)
}

func appendRequests(out []byte, requests []Request, datatype string) []byte {
	for _, r := range requests {
		out = fmt.Appendf(out, "<request%s%s/>", attribute("action", r.Action), attribute(datatype, r.Datatype))
	}
	return out
}

func decodeControl(data []byte) (Control, error) {
	root, err := parseXML(data)
	if err != nil {
		return Control{}, err
	}
	if !strings.HasPrefix(root.name, "emergencycalldata.") || !strings.HasSuffix(root.name, ".control") {
		return Control{}, errors.New("the root element is not " + controlPurpose)
	}
	var control Control
	for _, child := range root.children {
		switch child.name {
		case "ack":
			control.Acks = append(control.Acks, decodeAck(child))
		case "request":
			control.Requests = append(control.Requests, child.request("datatype"))
		case "capabilities":
			for _, capability := range child.find("request") {
				control.Capabilities = append(control.Capabilities, capability.request("supported-values"))
			}
		}
	}
	if len(control.Requests) > maxRequests {
		return Control{}, fmt.Errorf("more than %d requests", maxRequests)
	}
	return control, nil
}

func decodeAck(e *element) Ack {
	ack := Ack{Ref: parseID(e.attributes["ref"]), Received: e.verdict("received")}
	for _, result := range e.find("actionresult") {
		ack.Results = append(ack.Results,
			Result{Action(result.attributes["action"]), result.verdict("success"), Reason(result.attributes["reason"])})
	}
	return ack
}

func (e *element) request(datatype string) Request {
	return Request{Action(e.attributes["action"]), e.attributes[datatype]}
}

func (e *element) verdict(name string) Verdict {
	switch strings.ToLower(e.attributes[name]) {
	case "true", "1":
		return Yes
	case "false", "0":
		return No
	}
	return ""
}
