package console

import (
	"mime"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"

// guard keeps other web sites from reading, framing or driving the console
// through the user's browser. It is no defence against whoever can connect.
func guard(next http.Handler, exposed bool) http.Handler {
	next = http.NewCrossOriginProtection().Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Frame-Options", "DENY")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Cross-Origin-Opener-Policy", "same-origin")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		switch {
		case !isOurs(r.Host, exposed):
			http.Error(w, "open the console by its IP address, or as localhost", http.StatusMisdirectedRequest)
		case r.URL.Path != "/" && fromAnotherSite(r): // a link to the page itself is harmless
			http.Error(w, "only the console's own page may ask for that", http.StatusForbidden)
		case r.Method == http.MethodPost && !isJSON(r): // which no form can send
			http.Error(w, "an action is sent as application/json", http.StatusUnsupportedMediaType)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// isOurs takes no name that another party's DNS could point here. It takes any
// port, so that a tunnel works.
func isOurs(host string, exposed bool) bool {
	name := (&url.URL{Host: host}).Hostname()
	address, err := netip.ParseAddr(name)
	return strings.EqualFold(name, "localhost") || err == nil && (exposed || address.IsLoopback())
}

func fromAnotherSite(r *http.Request) bool {
	site := r.Header.Get("Sec-Fetch-Site")
	return site == "cross-site" || site == "same-site"
}

func isJSON(r *http.Request) bool {
	kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type"))
	return kind == "application/json"
}
