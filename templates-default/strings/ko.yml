home: 홈
posts: 글
pages: 페이지
categories: 카테고리
languages: 언어
breadcrumbs: 탐색 경로
comments: 댓글
draft: 초안
older: 이전 글
newer: 다음 글
older_posts: 이전 글 목록
newer_posts: 최근 글 목록
more_posts: 다른 글
more_pages: 다른 페이지
not_found: 페이지를 찾을 수 없습니다
nothing_here: 이 주소에는 아무것도 없습니다.
callout_note: 참고
callout_tip: 팁
callout_important: 중요
callout_warning: 경고
callout_caution: 주의
search: 검색
search_none: 결과 없음
search_one: 결과 1개
search_many: "결과 {count}개"
search_more: 결과 더 보기
search_failed: 검색을 불러오지 못했습니다. 연결을 확인하거나 페이지를 새로 고치세요.
search_needs_script: 검색에는 JavaScript가 필요합니다.
archive: 보관함
topics: 주제
tags: 태그
contents: 목차
reading_time: "{count}분 분량"
related: 관련 글
backlinks: 이 글을 링크한 글
copy: 복사
copied: 복사됨
dark_theme: 어두운 테마
skip: 본문으로 건너뛰기
menu: 메뉴
previous: 이전
next: 다음
edit_page: 이 페이지 편집
newest_posts: 최신 글
all_pages: 모든 페이지…
link_to: 링크
task: 할 일
not_shown: "여기에 표시할 수 없음: {name}"
revised: 수정일
latest: 최신
versions: 버전
old_version: "이 문서는 {name} 버전용이며 최신 버전이 아닙니다."
to_latest: 최신 버전 보기
