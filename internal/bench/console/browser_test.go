//go:build browser

package console_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ecall/ecall/internal/bench/console"
	"github.com/ecall/ecall/internal/bench/rig"
	"github.com/ecall/ecall/modem"
)

func startBench(t *testing.T) *console.Bench {
	bench, err := console.StartBench(console.Options{Tables: modem.BenchTables(), TablesPath: "bench"})
	require.NoError(t, err)
	t.Cleanup(bench.Close)
	return bench
}

func TestBrowserCrashThroughToClearDown(t *testing.T) {
	page := startChromium(t)
	page.open(serve(t, startBench(t)))
	page.see("#unit-state", "Ready to call")
	page.see("#tables", "bench")
	require.True(t, page.disabled("[data-action=clear-down]"))
	page.fits("idle")

	page.await("performance.now() > 3500") // so that the car has recent locations
	page.click("#crash")
	page.see("#timers", "T2")
	page.see("#msd", rig.VIN)
	page.see("#msd", "emergency, started automatically")
	page.see("#verdict", "s after the answer")
	page.await("document.querySelector('#plot .here')")
	page.see("#hears", "the operator")
	page.fits("cellular")
	page.click("[data-action=ask-again]")
	page.see("#msd", "number 2 of this call")

	page.send("Page.reload", nil)
	page.await("performance.getEntriesByType('navigation')[0].type === 'reload'")
	page.see("#desk-state", "In a cellular call")
	page.see("#msd", "number 2 of this call")
	page.see("#log", "AT+CECALL=3")
	require.NotContains(t, evaluate[string](page, "document.querySelector('#log').innerText"), "AT+CLCC")
	page.click("#show-polling")
	page.see("#log", "AT+CLCC")

	page.see("#unit-state", "Speech is open")
	page.click("[data-action=clear-down]")
	page.see("#log", "the PSAP ordered clear-down")
	page.see("#desk-state", "No call")
	page.see("#timers", "T9")
	require.True(t, page.disabled("[data-action=clear-down]"))

	page.click("#show-wire")
	page.click("#log [data-name=idle]") // which takes the scope off the call, and so enables the next
	page.click("#follow")
	require.Empty(t, page.complaints)
}

func TestBrowserKeepsMarkupAsText(t *testing.T) {
	const (
		fromVehicle = `<img src=x onerror="document.title='x'">`
		fromDesk    = `</li><script>document.title='x'</script>&amp;`
	)
	page := startChromium(t)
	page.open(serve(t, startBench(t)))
	page.see("#unit-state", "Ready to call")
	page.choose("#bearer", "ims")
	page.see("#log", "ready: ims")
	page.see("#fix", "trusted")
	page.click("#crash")
	page.see("#verdict", "with the INVITE")

	page.click("[data-action=desk-chat]")
	page.see("#consent", "The PSAP offers a text chat")
	page.fits("consent")
	page.click("#allow")
	page.chat("#cabin-chat", fromVehicle)
	page.see("#desk-chat li:not(.own)", fromVehicle)
	page.chat("#desk-chat", fromDesk)
	page.see("#cabin-chat li:not(.own)", fromDesk)
	page.see("#log", "<script>")
	page.fits("sip")
	require.Zero(t, evaluate[int](page, "document.querySelectorAll('main img, main script').length"))
	require.Equal(t, "eCall bench", evaluate[string](page, "document.title"))
	require.Empty(t, page.complaints)

	page.click("[data-action=hang-up]")
	page.see("#desk-state", "No call")
	page.click("[data-action=call-back]")
	page.see("#desk-state", "In a SIP call")
}

func TestBrowserShowsADeskAloneAndItsErrors(t *testing.T) {
	page := startChromium(t)
	url, stop := serveUntil(t, brokenDesk())
	page.open(url)
	page.see("#desk-state", "In a cellular call")
	page.see("#msd", "does not decode")
	require.False(t, evaluate[bool](page, "document.querySelector('#crash').checkVisibility()"))
	page.click("[data-action=confirm]")
	page.see("#error", "Not done: <b>out of order</b>")
	page.fits("desk")

	stop()
	page.see("#offline", "not answering")
	require.True(t, page.disabled("[data-action=confirm]"))
}
