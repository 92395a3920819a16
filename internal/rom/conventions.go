package rom

import "github.com/ecall/ecall/modem"

// Convention is the state of one of the five choices that no array settles.
type Convention struct {
	// Key and Value are as in the table file.
	Key   string `json:"key"`
	Value bool   `json:"value"`
	// Name and Choice say the same in words.
	Name   string `json:"name"`
	Choice string `json:"choice"`
	// Settled is true if any recording has decided it, SettledNow if the latest did.
	Settled    bool `json:"settled"`
	SettledNow bool `json:"settled_now"`
	// Needs is the recording that would decide it, if none has.
	Needs string `json:"needs,omitempty"`
}

const needsUplink = "a longer or cleaner uplink, with --msd"

var conventions = []struct {
	key, name, assumed, other, needs string
	of                               func(modem.Conventions) bool
}{
	{
		"byte_lsb_first", "Bit order in an MSD byte", "most significant first", "least significant first",
		"an uplink whose bytes do not all read the same backwards, with --msd",
		func(c modem.Conventions) bool { return c.ByteLSBFirst },
	}, {
		"symbol_lsb_first", "Bit order in an uplink symbol", "most significant first", "least significant first", needsUplink,
		func(c modem.Conventions) bool { return c.SymbolLSBFirst },
	}, {
		"inverse_interleaver", "Interleaver direction", "as tabled", "inverse", needsUplink,
		func(c modem.Conventions) bool { return c.InverseInterleaver },
	}, {
		"tail_before_parity", "Coded buffer order", "both tails first", "each tail before its parity", needsUplink,
		func(c modem.Conventions) bool { return c.TailBeforeParity },
	}, {
		"ack_low_bits_first", "Fields of a higher-layer ACK", "high bits first", "low bits first",
		"a downlink with a clear-down (--ack 2), and without its mirror image, ACK 8",
		func(c modem.Conventions) bool { return c.ACKLowBitsFirst },
	},
}

// describeConventions lists those of tables, after verifications that settled some just now.
func describeConventions(tables *modem.Tables, latest []modem.Verification) []Convention {
	data := tables.Data()
	var list []Convention
	for _, c := range conventions {
		state := Convention{Key: c.key, Name: c.name, Choice: c.assumed, Value: c.of(data.Conventions), Settled: c.of(data.Settled)}
		if state.Value {
			state.Choice = c.other
		}
		if !state.Settled {
			state.Needs = c.needs
		}
		for _, v := range latest {
			state.SettledNow = state.SettledNow || c.of(v.Settled)
		}
		list = append(list, state)
	}
	return list
}
