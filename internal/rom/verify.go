package rom

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/ecall/ecall/modem"
)

// Known is what a recording is known to carry. Either part may be nil.
type Known struct {
	MSD []byte
	ACK *uint8
}

// Report is the outcome of a verification that succeeded.
type Report struct {
	// File is where the caller saved the tables.
	File        string       `json:"file"`
	Origin      modem.Origin `json:"tables"`
	Conventions []Convention `json:"conventions"`
	Bits        *Bits        `json:"bits,omitempty"`
}

// Bits says how many of an uplink's bits arrived as we would have sent them.
type Bits struct {
	Systematic modem.Agreement `json:"systematic"`
	Parity1    modem.Agreement `json:"parity1"`
	Parity2    modem.Agreement `json:"parity2"`
}

// Verify returns tables with what the recording settles worked in. It fails
// unless the recording bears out all that is known of it.
func Verify(tables *modem.Tables, known Known, channels [][]int16) (*modem.Tables, Report, error) {
	var report Report
	var done []modem.Verification
	if known.MSD != nil {
		v, err := modem.VerifyUplink(tables, known.MSD, channels...)
		if err != nil {
			return nil, Report{}, err
		}
		tables, done, report.Bits = v.Tables, append(done, v), &Bits{v.Systematic, v.Parity[0], v.Parity[1]}
	}
	if known.ACK != nil {
		v, err := modem.VerifyACK(tables, *known.ACK, channels...)
		if err != nil {
			return nil, Report{}, err
		}
		tables, done = v.Tables, append(done, v)
	}
	report.Origin, report.Conventions = tables.Origin(), describeConventions(tables, done)
	return tables, report, nil
}

// Print writes the report for people.
func (r Report) Print(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if r.Bits != nil {
		fmt.Fprintf(out, "The MSD decoded. Bits that agree: %v systematic, %v parity 1, %v parity 2.\n", r.Bits.Systematic, r.Bits.Parity1, r.Bits.Parity2)
	}
	settled := 0
	for _, c := range r.Conventions {
		state := "STILL ASSUMED: needs " + c.Needs
		if c.Settled {
			state = "settled earlier"
			settled++
		}
		if c.SettledNow {
			state = "settled by this recording"
		}
		fmt.Fprintf(out, "%s\t%s\t%s\n", c.Name, c.Choice, state)
	}
	fmt.Fprintf(out, "Wrote %s: %v tables, %d of %d conventions settled.\n", r.File, r.Origin, settled, len(r.Conventions))
	return out.Flush()
}
