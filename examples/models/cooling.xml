<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="LossOfCooling">
      <label>No water reaches the core</label>
      <or>
        <basic-event name="tank"/>
        <atleast min="2">
          <gate name="TrainA"/>
          <gate name="TrainB"/>
          <gate name="TrainC"/>
        </atleast>
      </or>
    </define-gate>
    <define-gate name="TrainA">
      <or><basic-event name="pumpA"/><basic-event name="bus1"/></or>
    </define-gate>
    <define-gate name="TrainB">
      <or><basic-event name="pumpB"/><basic-event name="bus2"/></or>
    </define-gate>
    <define-gate name="TrainC">
      <or>
        <basic-event name="pumpC"/>
        <and><basic-event name="bus1"/><basic-event name="bus2"/></and>
      </or>
    </define-gate>
  </define-fault-tree>
</opsa-mef>
