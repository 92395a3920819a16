<?xml version="1.0" encoding="UTF-8"?>
<!-- Confirms the MSD but cannot talk. -->
<scenario name="busy">
  <recv request="INVITE" rrs="true">
    <action>
      <ereg regexp="^INVITE urn:service:sos\.ecall\.automatic " search_in="msg" check_it="true" assign_to="seen"/>
      <ereg regexp="cid:([^>]+)>;purpose=EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Call-Info:" check_it="true" assign_to="seen,msd"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 486 Busy Here
    [last_Via:]
    [last_From:]
    [last_To:];tag=desk
    [last_Call-ID:]
    [last_CSeq:]
    Call-Info: <cid:ack@psap.example>;purpose=EmergencyCallData.Control
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/EmergencyCallData.Control+xml
    Content-ID: <ack@psap.example>
    Content-Disposition: by-reference

    <EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">
    <ack ref="[$msd]" received="true"/>
    </EmergencyCallData.Control>
    --part--
  ]]></send>
  <recv request="ACK"/>
</scenario>
