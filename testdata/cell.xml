<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up cell. It respires as far as its oxygen allows, and ferments the rest of its sugar. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
      xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
  <model id="cell" fbc:strict="true">
    <listOfCompartments>
      <compartment id="c" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="sugar" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="oxygen" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="true" constant="false"/>
      <species id="atp" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="zero" value="0" constant="true"/>
      <parameter id="unlimited" value="INF" constant="true"/>
      <parameter id="most_sugar" value="10" constant="true"/>
      <parameter id="most_respiration" value="2.5" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="uptake" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="most_sugar">
        <listOfProducts><speciesReference species="sugar" stoichiometry="1" constant="true"/></listOfProducts>
      </reaction>
      <reaction id="respiration" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="most_respiration">
        <listOfReactants>
          <speciesReference species="sugar" stoichiometry="1" constant="true"/>
          <speciesReference species="oxygen" stoichiometry="6" constant="true"/>
        </listOfReactants>
        <listOfProducts><speciesReference species="atp" stoichiometry="26" constant="true"/></listOfProducts>
      </reaction>
      <reaction id="fermentation" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants><speciesReference species="sugar" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="atp" stoichiometry="2" constant="true"/></listOfProducts>
      </reaction>
      <reaction id="growth" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="sugar" stoichiometry="4.1" constant="true"/>
          <speciesReference species="atp" stoichiometry="59.8" constant="true"/>
        </listOfReactants>
      </reaction>
    </listOfReactions>
    <fbc:listOfObjectives fbc:activeObjective="biomass">
      <fbc:objective fbc:id="biomass" fbc:type="maximize">
        <fbc:listOfFluxObjectives>
          <fbc:fluxObjective fbc:reaction="growth" fbc:coefficient="1"/>
        </fbc:listOfFluxObjectives>
      </fbc:objective>
    </fbc:listOfObjectives>
  </model>
</sbml>
