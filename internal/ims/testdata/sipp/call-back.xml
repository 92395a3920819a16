<?xml version="1.0" encoding="UTF-8"?>
<!-- Calls the vehicle, asks for the MSD, and clears the call. -->
<scenario name="call-back">
  <send><![CDATA[
    INVITE sip:car42@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:psap@ims.example>;tag=desk
    To: <sip:car42@ims.example>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:desk@[local_ip]:[local_port];transport=[transport]>
    Priority: psap-callback
    Recv-Info: EmergencyCallData.eCall.MSD
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
  ]]></send>
  <recv response="100" optional="true"/>
  <recv response="200" rrs="true">
    <action>
      <ereg regexp="EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Recv-Info:" check_it="true" assign_to="seen"/>
    </action>
  </recv>
  <send><![CDATA[
    ACK [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:psap@ims.example>;tag=desk
    To: <sip:car42@ims.example>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Content-Length: 0
  ]]></send>
  <send><![CDATA[
    INFO [next_url] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:psap@ims.example>;tag=desk
    To: <sip:car42@ims.example>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 INFO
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
    From: <sip:psap@ims.example>;tag=desk
    To: <sip:car42@ims.example>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 BYE
    Content-Length: 0
  ]]></send>
  <recv response="200"/>
</scenario>
