<?xml version="1.0" encoding="UTF-8"?>
<!-- Confirms the MSD, asks for it again, and clears the call. -->
<scenario name="ack">
  <recv request="INVITE" rrs="true">
    <action>
      <ereg regexp="^INVITE urn:service:sos\.ecall\.automatic " search_in="msg" check_it="true" assign_to="seen"/>
      <ereg regexp="cid:([^>]+)>;purpose=EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Call-Info:" check_it="true" assign_to="seen,msd"/>
      <ereg regexp=".*" search_in="hdr" header="From:" check_it="true" assign_to="vehicle"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:];tag=desk
    [last_Call-ID:]
    [last_CSeq:]
    Contact: <sip:desk@[local_ip]:[local_port];transport=[transport]>
    Recv-Info: EmergencyCallData.eCall.MSD
    Call-Info: <cid:ack@psap.example>;purpose=EmergencyCallData.Control
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/sdp

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8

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
  <send><![CDATA[
    INFO [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <urn:service:sos.ecall.automatic>;tag=desk
    To:[$vehicle]
    Call-ID: [call_id]
    CSeq: 1 INFO
    Info-Package: EmergencyCallData.eCall.MSD
    Content-Disposition: Info-Package
    Call-Info: <cid:ask@psap.example>;purpose=EmergencyCallData.Control
    Content-Type: multipart/mixed;boundary=part
    Content-Length: [len]

    --part
    Content-Type: application/EmergencyCallData.Control+xml
    Content-ID: <ask@psap.example>
    Content-Disposition: by-reference

    <EmergencyCallData.Control xmlns="urn:ietf:params:xml:ns:EmergencyCallData:control">
    <request action="send-data" datatype="eCall.MSD"/>
    </EmergencyCallData.Control>
    --part--
  ]]></send>
  <recv response="200"/>
  <recv request="INFO">
    <action>
      <ereg regexp="cid:([^>]+)>;purpose=EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Call-Info:" check_it="true" assign_to="seen"/>
      <ereg regexp="EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Info-Package:" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
  <send><![CDATA[
    BYE [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <urn:service:sos.ecall.automatic>;tag=desk
    To:[$vehicle]
    Call-ID: [call_id]
    CSeq: 2 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
