<feed>
<entry at="2022-05-01T18:30:15+01:00" sent="Sun, 01 May 2022 18:30:15 +0100">&lt;p&gt;She floats. Here is &lt;a href=&quot;https://example.org/notes/log/launch/guests.txt&quot;&gt;the list&lt;/a&gt; and &lt;a href=&quot;https://example.org/notes/feed.xml&quot;&gt;the feed&lt;/a&gt;.&lt;/p&gt;
&lt;pre class=&quot;highlight&quot;&gt;&lt;code class=&quot;language-txt&quot;&gt;Mara
Ivo
&lt;/code&gt;&lt;/pre&gt;
</entry>
<entry at="2022-01-05T00:00:00+01:00" sent="Wed, 05 Jan 2022 00:00:00 +0100">&lt;p&gt;Larch, 8 hours of it.&lt;/p&gt;
</entry>
<about>Tide &amp; Timber https://example.org/notes/feed.xml</about>
</feed>
