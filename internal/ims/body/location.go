package body

import (
	"errors"
	"fmt"
	"math"
)

// Location is a WGS84 point in degrees, carried as PIDF-LO (RFC 4119, 5491).
type Location struct {
	// Entity is the URI of the one who is there.
	Entity              string
	Latitude, Longitude float64
}

// Valid reports whether l is a place on Earth.
func (l Location) Valid() bool { return math.Abs(l.Latitude) <= 90 && math.Abs(l.Longitude) <= 180 }

const pidfLO = `<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10"` +
	` xmlns:gml="http://www.opengis.net/gml"%s><tuple id="vehicle"><status><gp:geopriv><gp:location-info>` +
	`<gml:Point srsName="urn:ogc:def:crs:EPSG::4326"><gml:pos>%.6f %.6f</gml:pos></gml:Point>` +
	`</gp:location-info><gp:usage-rules/><gp:method>GPS</gp:method></gp:geopriv></status></tuple></presence>`

func (l Location) encode() []byte {
	return fmt.Appendf(nil, pidfLO, attribute("entity", l.Entity), l.Latitude, l.Longitude)
}

// decodeLocation returns the point, or the centre of the shape. A civic
// address is no error, and no Location either.
func decodeLocation(data []byte) (*Location, error) {
	root, err := parseXML(data)
	if err != nil {
		return nil, err
	}
	positions := root.find("pos")
	if len(positions) == 0 {
		return nil, nil
	}
	location := Location{Entity: root.attributes["entity"]}
	if _, err := fmt.Sscan(positions[0].text, &location.Latitude, &location.Longitude); err != nil || !location.Valid() {
		return nil, errors.New("the position is not a latitude and a longitude")
	}
	return &location, nil
}
