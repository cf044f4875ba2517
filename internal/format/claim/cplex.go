package claim

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// readCPLEX reads the XML of CPLEX's .sol and .mst files. Of a pool, it reads the first solution.
func (r *reader) readCPLEX() error {
	r.claim.Solver = "CPLEX"
	text := r.readAll()
	if !bytes.Contains(text, []byte("<CPLEXSolution")) {
		return r.errorAt(0, errors.New("not a solution: of XML files, only CPLEX's are read"))
	}
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is UTF-8 by now
	for {
		token, err := decoder.Token()
		line, _ := decoder.InputPos()
		switch token := token.(type) {
		case xml.StartElement:
			err = r.readCPLEXElement(token)
		case xml.EndElement:
			if token.Name.Local == "CPLEXSolution" {
				return nil
			}
		}
		switch syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); {
		case err == io.EOF || isSyntax && syntax.Msg == "unexpected EOF":
			return r.cutShort("</CPLEXSolution>")
		case isSyntax:
			return r.errorAt(line, errors.New("the XML is malformed: "+syntax.Msg))
		case err != nil:
			return r.errorAt(line, err)
		}
	}
}

func (r *reader) readCPLEXElement(e xml.StartElement) error {
	get := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return strings.TrimSpace(a.Value)
			}
		}
		return ""
	}
	switch e.Name.Local {
	case "header":
		status, objective := get("solutionStatusString"), get("objectiveValue")
		r.setStatus(strings.TrimSuffix(strings.TrimPrefix(status, "integer "), " solution"))
		if objective != "" {
			return r.setObjective(objective)
		}
	case "variables":
		r.primal.open()
	case "variable":
		return cmp.Or(r.set(&r.primal, get("name"), get("value")), r.setGiven(&r.reducedCost, get("name"), get("reducedCost")))
	case "constraint":
		return r.setGiven(&r.dual, get("name"), get("dual"))
	}
	return nil
}
