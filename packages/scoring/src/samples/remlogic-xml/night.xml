<?xml version="1.0" encoding="UTF-8"?>
<EventExport xmlns:dt="urn:schemas-microsoft-com:datatypes">
<PatientInfo><LastName dt:dt="string">Quillfeather</LastName></PatientInfo>
<EventTypes><EventType dt:dt="string">APNEA-CENTRAL</EventType></EventTypes>
<Events>
<Event><Type dt:dt="string">SLEEP-S0</Type><StartTime dt:dt="string">2024-02-03T23:58:00.000000</StartTime><StopTime dt:dt="string">2024-02-03T23:58:30.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S0</Type><StartTime dt:dt="string">2024-02-03T23:58:30.000000</StartTime><StopTime dt:dt="string">2024-02-03T23:59:00.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S1</Type><StartTime dt:dt="string">2024-02-03T23:59:00.000000</StartTime><StopTime dt:dt="string">2024-02-03T23:59:30.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S2</Type><StartTime dt:dt="string">2024-02-03T23:59:30.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:00:00.000000</StopTime></Event>
<Event><Type dt:dt="string">APNEA-OBSTRUCTIVE</Type><StartTime dt:dt="string">2024-02-03T23:59:35.000000</StartTime><StopTime dt:dt="string">2024-02-03T23:59:47.000000</StopTime><Parameters><Parameter><Key>type</Key><Value>APNEA-MIXED</Value></Parameter></Parameters></Event>
<Event><Type dt:dt="string">HYPOPNEA</Type><StartTime dt:dt="string">2024-02-03T23:59:52.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:00:07.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S2</Type><StartTime dt:dt="string">2024-02-04T00:00:00.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:00:30.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S4</Type><StartTime dt:dt="string">2024-02-04T00:00:30.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:01:00.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S2</Type><StartTime dt:dt="string">2024-02-04T00:01:00.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:01:30.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-REM</Type><StartTime dt:dt="string">2024-02-04T00:01:30.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:02:00.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-REM</Type><StartTime dt:dt="string">2024-02-04T00:02:00.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:02:30.000000</StopTime></Event>
<Event><Type dt:dt="string">SLEEP-S0</Type><StartTime dt:dt="string">2024-02-04T00:02:30.000000</StartTime><StopTime dt:dt="string">2024-02-04T00:03:00.000000</StopTime></Event>
</Events>
</EventExport>
