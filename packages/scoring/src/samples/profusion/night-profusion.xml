<CMPStudyConfig><EpochLength>30</EpochLength><ScoredEvents>
<ScoredEvent><Name>Obstructive Apnea</Name><Start>95</Start><Duration>12</Duration></ScoredEvent>
<ScoredEvent><Name>Hypopnea</Name><Start>112</Start><Duration>15</Duration></ScoredEvent>
</ScoredEvents><SleepStages>
<SleepStage>0</SleepStage>
<SleepStage>0</SleepStage>
<SleepStage>1</SleepStage>
<SleepStage>2</SleepStage>
<SleepStage>2</SleepStage>
<SleepStage>4</SleepStage>
<SleepStage>2</SleepStage>
<SleepStage>5</SleepStage>
<SleepStage>5</SleepStage>
<SleepStage>0</SleepStage>
</SleepStages></CMPStudyConfig>
