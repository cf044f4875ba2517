package metabolic

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/xprec/xprec/internal/format/textfile"
)

// The limits on an XML file, all far above what a model needs.
const (
	maxDepth      = 1000
	maxAttributes = 256        // of one element
	maxTokenMiB   = 64         // one tag, comment or run of text
	maxKept       = 30_000_000 // elements and attributes, without notes and annotations
)

// StartsXML reports whether head is the start of an XML file, and not of a title in angle brackets.
func StartsXML(head []byte) bool {
	tag, ok := bytes.CutPrefix(skipBlanks(head), []byte("<"))
	end := bytes.IndexAny(tag, " \t\r\n>")
	if !ok || end < 0 {
		return false
	}
	name := string(tag[:end])
	return name == "?xml" || name == "!DOCTYPE" || strings.HasPrefix(name, "!--") || name == "sbml" || strings.HasSuffix(name, ":sbml")
}

func skipBlanks(text []byte) []byte { return bytes.TrimLeft(text, "\ufeff\u00a0 \t\r\n") }

// element is a node of the document. Names count without their prefixes, which
// writers choose freely: an element's place in the tree says what it is.
type element struct {
	name       string
	line       int
	attributes []xml.Attr
	children   []*element
	text       []byte // only in <ci> and <cn>, with a blank for each child
}

// lookup returns an attribute without the blanks around it.
func (e *element) lookup(name string) (string, bool) {
	for _, a := range e.attributes {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return strings.TrimSpace(a.Value), true
		}
	}
	return "", false
}

// get returns an attribute, or "".
func (e *element) get(name string) string {
	value, _ := e.lookup(name)
	return value
}

// child returns the first child of this name, or nil.
func (e *element) child(name string) *element {
	if k := slices.IndexFunc(e.children, func(c *element) bool { return c.name == name }); k >= 0 {
		return e.children[k]
	}
	return nil
}

// list yields the members of e's children with one of these names.
func (e *element) list(names ...string) iter.Seq[*element] {
	return func(yield func(*element) bool) {
		for _, list := range e.children {
			if !slices.Contains(names, list.name) {
				continue
			}
			for _, member := range list.children {
				if !yield(member) {
					return
				}
			}
		}
	}
}

// isRemark reports whether an element of this name says nothing about the linear program.
func isRemark(name string) bool {
	switch name {
	case "notes", "annotation", "annotations", "annotation-xml", "geneProductAssociation", "listOfGeneProducts",
		"listOfGroups", "listOfLayouts", "listOfUnitDefinitions", "listOfModifiers", "listOfKeyValuePairs":
		return true
	}
	return false
}

// treeReader builds the tree. It expands only the predefined entities of XML and
// HTML, and opens nothing.
type treeReader struct {
	text    io.Reader
	pending int // bytes read for the current token

	open []xml.Name
	path []*element // a holder of the root, then the open elements that are kept
	kept int
}

func (t *treeReader) Read(p []byte) (int, error) {
	if t.pending>>20 >= maxTokenMiB {
		return 0, fmt.Errorf("a tag or a text is longer than the limit of %d MiB", maxTokenMiB)
	}
	n, err := t.text.Read(p)
	t.pending += n
	return n, err
}

// readXML returns the root element, without any remarks.
func readXML(s *textfile.Scanner) (*element, error) {
	t := &treeReader{text: s.Text(maxMiB), path: []*element{{}}}
	decoder := xml.NewDecoder(t)
	decoder.Entity = xml.HTMLEntity
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // it is UTF-8 by now
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.RawToken()
		if err == nil {
			err = t.take(token, line)
		}
		if err == io.EOF && len(t.open) == 0 && len(t.path[0].children) > 0 {
			return t.path[0].children[0], nil
		}
		if err != nil {
			line, _ = decoder.InputPos()
			return nil, &textfile.Error{File: s.Name(), Line: line, Err: explainXML(err)}
		}
	}
}

func explainXML(err error) error {
	syntax, isSyntax := errors.AsType[*xml.SyntaxError](err)
	switch {
	case err == io.EOF || isSyntax && strings.Contains(syntax.Msg, "unexpected EOF"):
		return errors.New("the file is cut short")
	case isSyntax:
		return errors.New("bad XML: " + textfile.Excerpt([]byte(syntax.Msg)))
	}
	return err
}

func (t *treeReader) take(token xml.Token, line int) error {
	t.pending = 0
	switch token := token.(type) {
	case xml.StartElement:
		return t.start(token, line)
	case xml.EndElement:
		return t.end(token.Name)
	case xml.CharData:
		t.addText(token)
	case xml.Directive:
		if bytes.ContainsRune(token, '[') {
			return errors.New("a DOCTYPE with declarations is refused: xprec expands no entities")
		}
	}
	return nil
}

func (t *treeReader) inRemark() bool { return len(t.open) >= len(t.path) }

func (t *treeReader) addText(text []byte) {
	if e := t.path[len(t.path)-1]; !t.inRemark() && (e.name == "ci" || e.name == "cn") {
		e.text = append(e.text, text...)
	}
}

func (t *treeReader) start(tag xml.StartElement, line int) error {
	skipped := t.inRemark() || isRemark(tag.Name.Local)
	t.addText([]byte(" "))
	t.open = append(t.open, tag.Name)
	parent := t.path[len(t.path)-1]
	switch {
	case len(t.open) > maxDepth:
		return fmt.Errorf("the elements are nested more than %d deep", maxDepth)
	case skipped:
		return nil
	case len(t.open) == 1 && len(parent.children) > 0:
		return errors.New("bad XML: a second document follows the first")
	case t.kept > maxKept:
		return fmt.Errorf("the model has more than %d elements and attributes", maxKept)
	}
	e := &element{name: tag.Name.Local, line: line, attributes: tag.Attr}
	parent.children, t.path = append(parent.children, e), append(t.path, e)
	t.kept += 1 + len(tag.Attr)
	return checkAttributes(tag.Attr)
}

func checkAttributes(attributes []xml.Attr) error {
	if len(attributes) > maxAttributes {
		return fmt.Errorf("an element has more than %d attributes", maxAttributes)
	}
	for k, a := range attributes {
		if slices.ContainsFunc(attributes[:k], func(b xml.Attr) bool { return a.Name == b.Name }) {
			return fmt.Errorf("bad XML: the attribute %s comes twice", quote(a.Name.Local))
		}
	}
	return nil
}

func (t *treeReader) end(name xml.Name) error {
	last := len(t.open) - 1
	switch {
	case last < 0:
		return fmt.Errorf("bad XML: %s ends without a start", quote(name.Local))
	case t.open[last] != name:
		return fmt.Errorf("bad XML: %s ends inside %s", quote(name.Local), quote(t.open[last].Local))
	case !t.inRemark():
		t.path = t.path[:len(t.path)-1]
	}
	t.open = t.open[:last]
	return nil
}
