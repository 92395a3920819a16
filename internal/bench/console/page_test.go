//go:build browser

package console_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/stretchr/testify/require"
)

const patience = 30 * time.Second

var screenshots = flag.String("screenshots", "", "a directory for pictures of the console")

func (c *chromium) open(url string) { c.send("Page.navigate", params{"url": url}) }

func (c *chromium) resize(width, height int) {
	c.send("Emulation.setDeviceMetricsOverride", params{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false})
}

func (c *chromium) await(script string, args ...any) {
	c.t.Helper()
	for deadline := time.Now().Add(patience); !evaluate[bool](c, "Boolean("+script+")", args...); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("never true: %s\ncomplaints: %v\nthe page says:\n%s", fmt.Sprintf(script, args...), c.complaints, evaluate[string](c, "document.body.innerText"))
		}
	}
}

// see waits until the text is shown, which hidden text is not.
func (c *chromium) see(selector, text string) {
	c.t.Helper()
	c.await("(e => e?.checkVisibility() && e.innerText.includes(%q))(document.querySelector(%q))", text, selector)
}

func (c *chromium) disabled(selector string) bool {
	return evaluate[bool](c, "document.querySelector(%q).disabled", selector)
}

// click uses the mouse, so it misses a control that is covered or off the screen.
func (c *chromium) click(selector string) {
	c.t.Helper()
	c.await("(e => e?.checkVisibility() && !e.disabled)(document.querySelector(%q))", selector)
	at := evaluate[[2]float64](c, "(r => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(%q).getBoundingClientRect())", selector)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		c.send("Input.dispatchMouseEvent", params{"type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1})
	}
}

func (c *chromium) choose(selector, value string) {
	c.t.Helper()
	c.await("document.querySelector(%q)?.disabled === false", selector)
	evaluate[bool](c, "Object.assign(document.querySelector(%q), {value: %q}).dispatchEvent(new Event('change'))", selector, value)
}

func (c *chromium) chat(panel, text string) {
	c.t.Helper()
	c.click(panel + " input")
	c.send("Input.insertText", params{"text": text})
	c.click(panel + " form button")
}

// fits checks that nothing needs scrolling or spills from its panel, on two laptops.
func (c *chromium) fits(picture string) {
	c.t.Helper()
	for _, size := range [][2]int{{1440, 900}, {1366, 768}} {
		c.resize(size[0], size[1])
		if *screenshots != "" {
			time.Sleep(300 * time.Millisecond) // for the scope to be drawn anew
			image := call[struct{ Data []byte }](c, "Page.captureScreenshot", nil)
			require.NoError(c.t, os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d.png", picture, size[0])), image.Data, 0o644))
		}
		require.Empty(c.t, evaluate[[]string](c, `[...document.querySelectorAll('html, header, section, h2, #msd, .chat')]
			.filter(e => e.scrollWidth > e.clientWidth || e.scrollHeight > e.clientHeight).map(e => e.id || e.tagName)`), size)
	}
}
