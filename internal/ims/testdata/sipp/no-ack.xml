<?xml version="1.0" encoding="UTF-8"?>
<!-- Answers as a plain gateway does, and waits for the vehicle to clear. -->
<scenario name="no-ack">
  <recv request="INVITE" rrs="true">
    <action>
      <ereg regexp="^INVITE urn:service:sos\.ecall\.automatic " search_in="msg" check_it="true" assign_to="seen"/>
      <ereg regexp="EmergencyCallData\.eCall\.MSD" search_in="hdr" header="Recv-Info:" check_it="true" assign_to="seen"/>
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
    Content-Type: application/sdp
    Content-Length: [len]

    v=0
    o=- 1 1 IN IP4 [local_ip]
    s=-
    c=IN IP4 [media_ip]
    t=0 0
    m=audio [media_port] RTP/AVP 8
  ]]></send>
  <recv request="ACK"/>
  <recv request="BYE"/>
  <send><![CDATA[
    SIP/2.0 200 OK
    [last_Via:]
    [last_From:]
    [last_To:]
    [last_Call-ID:]
    [last_CSeq:]
    Content-Length: 0
  ]]></send>
</scenario>
