package body

import (
	"strings"
	"testing"

	"github.com/emiago/sipgo/sip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func newInvite() *sip.Request { return sip.NewRequest(sip.INVITE, sip.Uri{Host: "psap.example"}) }

func read(contentType, content string) (Body, error) {
	message := newInvite()
	addHeader(message, "Content-Type", contentType)
	message.SetBody([]byte(content))
	return Read(message)
}

func everything(msd []byte) Body {
	return Body{
		SDP: []byte("v=0\r\n"), MSD: &MSD{NewID(), msd}, Location: &Location{"sip:a&b@c", -33.5, 151.25},
		Controls: []Control{{
			ID: NewID(), Requests: []Request{{Action: `"/><honk`}}, Capabilities: []Request{MSDRequest()},
			Acks: []Ack{{Ref: "a@b", Received: No, Results: []Result{{"lamp", No, Unsupported}}}},
		}},
	}
}

func FuzzRoundTrip(f *testing.F) {
	for _, msd := range []string{"\x00", "\r\n", "\r", "\n--", "a\r\n\r\n\x00--\r\n", strings.Repeat("\xff", MaxMSD)} {
		f.Add([]byte(msd))
	}
	f.Fuzz(func(t *testing.T, msd []byte) {
		sent, message := everything(msd), newInvite()
		sent.Write(message)
		received, err := Read(message)
		if len(msd) == 0 || len(msd) > MaxMSD {
			require.Error(t, err)
			sent.MSD = nil
		}
		require.Equal(t, sent, received)
	})
}

func TestRefusals(t *testing.T) {
	control := func(inside string) string {
		return "<EmergencyCallData.Control>" + inside + "</EmergencyCallData.Control>"
	}
	const mixed = "multipart/mixed;boundary=b"
	for complaint, test := range map[string][2]string{
		"has a DTD":           {controlType, `<!DOCTYPE a [<!ENTITY b SYSTEM "b">]>` + control("&b;")},
		"nested more than 12": {controlType, control(strings.Repeat("<a>", 50))},
		"the limit is 8192":   {controlType, control(strings.Repeat(" ", maxXML))},
		"16 requests":         {controlType, control(strings.Repeat("<request/>", 17))},
		"root element":        {controlType, "<html/>"},
		"not a latitude":      {locationType, "<presence><pos>NaN 0</pos></presence>"},
		"no boundary":         {"multipart/mixed", "--"},
		"cut short":           {mixed, "--b\r\n\r\nhalf"},
		"16 parts":            {mixed, strings.Repeat("--b\r\n\r\n\r\n", 17) + "--b--"},
		"nested more than 2":  {mixed, "--b\r\nContent-Type: multipart/a;boundary=c\r\n\r\n--c\r\nContent-Type: multipart/a;boundary=d\r\n\r\n\r\n--c--\r\n--b--"},
	} {
		_, err := read(test[0], test[1])
		assert.ErrorContains(t, err, complaint)
	}
}

func TestBadControlBlockSparesTheSDP(t *testing.T) {
	content, err := read("multipart/mixed;boundary=b",
		"--b\r\nContent-Type: "+controlType+"\r\n\r\n<a\r\n--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--\r\n")
	assert.Error(t, err)
	assert.Equal(t, Body{SDP: []byte("v=0")}, content)
}

func TestConfirms(t *testing.T) {
	for ack, want := range map[string]bool{
		`ref="m@a" received="true"`: true, `ref="cid:m%40a" received="1"`: true, `ref="&lt;m@a>" received=" TRUE"`: true,
		`ref="m@a" received="0"`: false, `ref="m@a"`: false, `ref="n@a" received="true"`: false, `received="true"`: false,
	} {
		content, err := read(controlType, "\ufeff<EmergencyCallData.Control><ack "+ack+"/></EmergencyCallData.Control>")
		require.NoError(t, err)
		assert.Equal(t, want, content.Confirms("m@a"), ack)
		assert.False(t, content.Confirms(""), "no MSD was sent")
	}
}

func FuzzRead(f *testing.F) {
	sample, message := everything([]byte("msd")), newInvite()
	sample.Write(message)
	f.Add(message.GetHeader("Content-Type").Value(), string(message.Body()))
	f.Add(controlType, string(sample.Controls[0].encode()))
	f.Add(locationType, string(sample.Location.encode()))
	f.Fuzz(func(t *testing.T, contentType, content string) {
		got, _ := read(contentType, content)
		require.True(t, got.MSD == nil || len(got.MSD.Bytes) <= MaxMSD)
		require.True(t, got.Location == nil || got.Location.Valid())
		require.LessOrEqual(t, len(got.Controls), maxParts)
	})
}
