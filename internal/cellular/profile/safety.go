package profile

import (
	"fmt"
	"regexp"
	"strings"
)

var (
	// One command a line, so that none can hide behind another.
	basicSetting    = regexp.MustCompile(`^AT(?:[EHQ]0?|V1|X\d?|&[CDKS]\d?|S0=0|S(?:[6-9]|[1-9]\d)=\d+|\\Q\d)?$`)
	extendedSetting = regexp.MustCompile(`^AT([+#^$%*!@][A-Z][A-Z0-9_]*)(?:\?|=[^;]*)?$`)

	// dialWords are in the name of each command we know that can place a call,
	// press keys, run other commands or have the card do so.
	dialWords = regexp.MustCompile(`ECALL|ECL|EMRG|EMERG|SOS|DIAL|CDV|CDU|ATD|CKPD|CSIM|CGLA|STK|STGR|CUSAT|CHLD`)
	// The commands among those that are known to place none.
	eCallSettings = regexp.MustCompile(`^AT(?:#ECALL=[01]|\+UECALL(?:DATA|VOICE)=.*|\^ECL(?:CFG|MSD)=.*|\^ECLPUSH)$`)
	// These would end a call that a restarted daemon is about to take over.
	resets  = regexp.MustCompile(`^.(?:CFUN|CPOF|CPWROFF|QPOWD|SHDN|SMSO|C?RESET|REBOOT|ENHRST)$`)
	hangUps = regexp.MustCompile(`^AT(?:H0?|\+CHUP|\+QHUP.*)$`)
	// A wrong PIN in a profile would be sent at every start.
	unlocks = regexp.MustCompile(`^\+(?:CPIN2?|CLCK|CPWD)$`)
)

// checkSetting refuses a command that could place a call, or cost one.
func checkSetting(text string) error {
	if basicSetting.MatchString(text) || eCallSettings.MatchString(text) && !strings.Contains(text, ";") {
		return nil
	}
	switch name := extendedName(text); {
	case name == "":
		return fmt.Errorf("%.40q is not allowed here: want one command that neither dials nor resets", text)
	case dialWords.MatchString(name):
		return fmt.Errorf("%.40q could place a call, so it belongs under [dial]", text)
	case resets.MatchString(name):
		return fmt.Errorf("%.40q could reset a module that holds a call", text)
	case unlocks.MatchString(name):
		return fmt.Errorf("AT%s could block the card: the PIN belongs in the configuration", name)
	}
	return nil
}

func extendedName(text string) string {
	if match := extendedSetting.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}
