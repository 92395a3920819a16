package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"path"
	"strings"
	"time"
)

type junitSuites struct {
	XMLName xml.Name   `xml:"testsuites"`
	Suite   junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name      string      `xml:"name,attr"`
	Tests     int         `xml:"tests,attr"`
	Failures  int         `xml:"failures,attr"`
	Errors    int         `xml:"errors,attr"`
	Time      string      `xml:"time,attr"`
	Timestamp string      `xml:"timestamp,attr"`
	Cases     []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class    string        `xml:"classname,attr"`
	Name     string        `xml:"name,attr"`
	File     string        `xml:"file,attr"`
	Time     string        `xml:"time,attr"`
	Failure  *junitFailure `xml:"failure"`
	Timeline string        `xml:"system-out,omitempty"`
}

type junitFailure struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit writes the run in the form that CI servers read.
func (r Run) JUnit(out io.Writer) error {
	inSeconds := func(length time.Duration) string { return fmt.Sprintf("%.3f", length.Seconds()) }
	suite := junitSuite{
		Name: "ecall bench run", Tests: len(r.Results), Failures: r.Failed(),
		Time: inSeconds(r.Took), Timestamp: r.Began.UTC().Format("2006-01-02T15:04:05"),
	}
	for _, result := range r.Results {
		class := path.Join("scenarios", path.Dir(result.Family))
		test := junitCase{Class: strings.ReplaceAll(class, "/", "."), Name: result.Name(), File: result.File, Time: inSeconds(result.Took)}
		if result.Failure != nil {
			test.Failure = &junitFailure{"expected " + result.Failure.Expected, result.Explain()}
			var timeline strings.Builder
			for _, entry := range story(result.Entries) {
				fmt.Fprintln(&timeline, entry)
			}
			test.Timeline = timeline.String()
		}
		suite.Cases = append(suite.Cases, test)
	}
	text, err := xml.MarshalIndent(junitSuites{Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "%s%s\n", xml.Header, text)
	return err
}
