package ims

import (
	"errors"
	"slices"
	"time"

	"github.com/emiago/sipgo/sip"

	"github.com/ecall/ecall/ivs"
)

// probeTimeout lets a probe go out four times over UDP.
const probeTimeout = 4 * time.Second

// watch notices that the packet path has died. Silence on the media ports is
// not enough, as a peer on hold may send nothing: it must also leave a probe
// unanswered.
func (c *call) watch() { c.watchFrom(time.Now()) }

func (c *call) watchFrom(alive time.Time) {
	c.loop.After(&c.timer, c.config.MediaTimeout-time.Since(alive), func() {
		if heard := c.leg.Media.LastHeard(); heard.After(alive) {
			c.watchFrom(heard)
		} else {
			c.probe()
		}
	})
}

func (c *call) probe() {
	asked := time.Now()
	settled := false
	c.loop.After(&c.timer, probeTimeout, func() {
		if settled = true; c.leg.Media.LastHeard().After(asked) {
			c.watch()
			return
		}
		c.fail(ivs.Dropped, errors.New("no media, and no answer to a probe"))
		c.endpoint.Distrust(c.path.proxy.Addr)
	})
	// These come from a proxy that has lost the PSAP, or a PSAP that has lost
	// the call. Any other response, even a refusal, shows that it is there.
	lost := []int{
		sip.StatusNotFound, sip.StatusRequestTimeout, sip.StatusTemporarilyUnavailable, sip.StatusCallTransactionDoesNotExists,
		sip.StatusBadGateway, sip.StatusServiceUnavailable, sip.StatusGatewayTimeout,
	}
	c.leg.Dialog.Send(sip.OPTIONS, func(response *sip.Response, err error) {
		if !c.over && !settled && err == nil && !slices.Contains(lost, response.StatusCode) {
			c.watch()
		}
	})
}
